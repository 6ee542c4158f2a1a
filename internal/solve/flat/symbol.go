package flat

import (
	"math/big"
	"slices"
	"strconv"

	"yilsynth/internal/base/xslices"
	"yilsynth/internal/lang/logic"
	"yilsynth/internal/lang/typed"
)

// Each constructor and each string has a code of its own, so a constant tells what it
// stands for wherever it ends up. A formula that names a number among the codes is not translated.
const (
	firstCode = 7_391_046_285_000_000
	codes     = 1_000_000
)

// Symbols knows which terms of a builder are symbols, and what they stand for.
type Symbols struct {
	B *logic.Builder

	sorts   map[*logic.Term]*typed.Sort // of the variables and the constants
	tags    map[*typed.Ctor]*logic.Term
	strings map[string]*logic.Term
	ctors   map[*logic.Term]*typed.Ctor
	texts   map[*logic.Term]string
}

func newSymbols() *Symbols {
	return &Symbols{
		B: logic.NewBuilder(), sorts: map[*logic.Term]*typed.Sort{},
		tags: map[*typed.Ctor]*logic.Term{}, strings: map[string]*logic.Term{},
		ctors: map[*logic.Term]*typed.Ctor{}, texts: map[*logic.Term]string{},
	}
}

func isCode(n *big.Int) bool {
	return n.IsInt64() && firstCode <= n.Int64() && n.Int64() < firstCode+codes
}

func (s *Symbols) newCode(sort *typed.Sort) *logic.Term {
	code := s.B.Int(firstCode + int64(len(s.tags)+len(s.strings)))
	s.sorts[code] = sort
	return code
}

// Tag returns the constant that stands for a constructor.
func (s *Symbols) Tag(c *typed.Ctor) *logic.Term {
	if s.tags[c] == nil {
		code := s.newCode(typed.DataSort(c.Data))
		s.tags[c], s.ctors[code] = code, c
	}
	return s.tags[c]
}

// String returns the constant that stands for a string.
func (s *Symbols) String(text string) *logic.Term {
	if s.strings[text] == nil {
		code := s.newCode(typed.Str)
		s.strings[text], s.texts[code] = code, text
	}
	return s.strings[text]
}

// Ctor returns the constructor that t stands for, or nil.
func (s *Symbols) Ctor(t *logic.Term) *typed.Ctor { return s.ctors[t] }

// Text returns the string that t stands for, if there is one.
func (s *Symbols) Text(t *logic.Term) (string, bool) {
	text, ok := s.texts[t]
	return text, ok
}

// SortOf returns the sort of a symbol, and nil for a number or a formula.
func (s *Symbols) SortOf(t *logic.Term) *typed.Sort {
	for t.Op == logic.OpIte {
		if sort := s.sorts[t.Args[1]]; sort != nil {
			return sort
		}
		t = t.Args[2]
	}
	return s.sorts[t]
}

// Tags returns the values of a variable that is a tag, and nil for any other.
func (s *Symbols) Tags(x *logic.Term) []*logic.Term {
	if sort := s.sorts[x]; sort != nil && sort.Kind == typed.DataKind && !isRecursive(sort.Data) {
		return xslices.Map(sort.Data.Ctors, s.Tag)
	}
	return nil
}

// Ranges returns the formula that each tag among some variables is that of a constructor.
func (s *Symbols) Ranges(vars []*logic.Term) *logic.Term {
	var ranges []*logic.Term
	for _, x := range vars {
		if tags := s.Tags(x); tags != nil {
			ranges = append(ranges, s.B.Or(xslices.Map(tags, func(tag *logic.Term) *logic.Term { return s.B.Eq(x, tag) })...))
		}
	}
	return s.B.And(ranges...)
}

// Blank returns the plainest value that a variable can have.
func (s *Symbols) Blank(x *logic.Term) *logic.Term {
	if tags := s.Tags(x); tags != nil {
		return tags[0]
	}
	if sort := s.sorts[x]; sort != nil && sort.Kind == typed.StringKind {
		return s.String("")
	}
	return s.B.NewModel().Eval(x)
}

// Spare returns the n-th of some strings that the program does not have.
func (tr *Translator) Spare(n int) *logic.Term {
	for i := 0; ; i++ {
		text := string(rune('a' + i%26))
		if i >= 26 {
			text += strconv.Itoa(i / 26)
		}
		if !slices.Contains(tr.program.Strings, text) {
			if n--; n < 0 {
				return tr.String(text)
			}
		}
	}
}
