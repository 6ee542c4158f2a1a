package tdpe

import (
	"yilsynth/internal/lang/syntax"
	"yilsynth/internal/lang/typed"
)

// A field of an unknown value stays a field. The residual program has no
// signature, so where two datatypes have the field it must say which is meant.
// If it cannot, the field becomes the match that it stands for.

// A selection is what a node of fieldForm reads.
type selection struct {
	name string
	of   *typed.Sort // the subject's, if the name does not tell its datatype
}

// selectField returns the residual code for a match that is written with a dot, or nil.
func (s *specializer) selectField(e *typed.Match, subject value, env env) *node {
	subject = s.force(subject)
	if _, unknown := s.recall(subject).(*node); !unknown {
		return nil
	}
	d, field := e.Arms[0].Pattern.Ctor.Data, &selection{name: e.Field}
	if !s.tellsData(e.Field, d) {
		if field.of = env.sort(e.Subject.SortOf()); !s.canWrite(field.of) {
			return nil
		}
		subject.(*node).ascribed = field.of
	}
	n := &node{form: fieldForm, field: field, sort: env.sort(e.Sort), operands: []*node{subject.(*node)}}
	if len(e.Arms) < len(d.Ctors) {
		n.effect = opaque
	}
	return s.emit(n)
}

func (p *printer) field(n *node, subject syntax.Expr) syntax.Expr {
	if n.field.of != nil && !p.annotated[n.operands[0]] {
		subject = &syntax.Annot{X: subject, Type: n.field.of.Syntax()}
	}
	return &syntax.Select{X: subject, Field: syntax.Name{Text: n.field.name}}
}
