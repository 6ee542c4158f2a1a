package types

import (
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"slices"

	lru "github.com/hashicorp/golang-lru/v2"

	"yilsynth/internal/diag"
	"yilsynth/internal/typed"
)

// A Cache remembers the recursive groups that checked with nothing to report,
// by everything that their proofs depend on: their own text, their callees'
// types, and the program's datatypes and measures. So after an edit only what
// changed is checked again. It is safe for concurrent use.
type Cache struct {
	proved *lru.Cache[cacheKey, SynquidForm]
}

type cacheKey [sha256.Size]byte

const cacheSize = 1 << 16

// NewCache returns an empty cache.
func NewCache() *Cache {
	proved, err := lru.New[cacheKey, SynquidForm](cacheSize)
	if err != nil {
		panic(err) // the size is positive
	}
	return &Cache{proved}
}

// fromCache accepts a group if the cache has it, and returns its key.
func (c *checker) fromCache(funcs []*typed.Func) (key cacheKey, found bool) {
	if !c.caches(funcs) {
		return key, false
	}
	key = c.cacheKey(funcs)
	form, found := c.opts.Cache.proved.Get(key)
	if found {
		c.accept(funcs, form)
	}
	return key, found
}

func (c *checker) toCache(key cacheKey, funcs []*typed.Func) {
	if c.caches(funcs) && !c.stopped() {
		c.opts.Cache.proved.Add(key, c.report.Funcs[funcs[0]].Synquid)
	}
}

func (c *checker) caches(funcs []*typed.Func) bool {
	return c.opts.Cache != nil && c.opts.Dump == nil && !c.brokenDeclarations && !c.shifts &&
		!slices.ContainsFunc(funcs, func(f *typed.Func) bool { return f.Broken })
}

func (c *checker) cacheKey(funcs []*typed.Func) cacheKey {
	if c.surroundings == nil {
		c.surroundings = c.hashSurroundings()
	}
	var d digest
	d.add(string(c.surroundings))
	for _, f := range funcs {
		d.add(c.signatureDigest(f))
		d.add(f.Span.Text())
		d.addCode(f.Body)
		for _, callee := range f.Calls {
			d.add(c.signatureDigest(callee))
		}
	}
	return sha256.Sum256(d)
}

func (c *checker) signatureDigest(f *typed.Func) string {
	text, ok := c.signatures[f]
	if !ok {
		var d digest
		d.addSignature(f)
		text = string(d)
		c.signatures[f] = text
	}
	return text
}

// hashSurroundings sums up what every function's proof may depend on.
func (c *checker) hashSurroundings() []byte {
	var d digest
	d.add(fmt.Sprint(c.dialect, c.opts.Lint))
	for _, data := range c.program.Datas {
		d.addPlace(data.Span)
		d.addTypes(fieldsOf(data)...)
	}
	for _, m := range c.program.Measures {
		d.addPlace(m.Span)
		d.addTypes(m.Params...)
		d.addTypes(m.Result)
		d.addCode(m.Body)
	}
	for _, q := range c.program.Qualifiers {
		d.add(sourceText(q.Formula))
	}
	sum := sha256.Sum256(d)
	return sum[:]
}

// A digest is texts, laid end to end so that they can be told apart.
type digest []byte

func (d *digest) add(text string) {
	*d = append(binary.AppendUvarint(*d, uint64(len(text))), text...)
}

// addPlace adds a declaration's text and the name of its file.
func (d *digest) addPlace(span diag.Span) {
	d.addFile(span)
	d.add(span.Text())
}

func (d *digest) addSignature(f *typed.Func) {
	d.add(f.Signature())
	d.add(fmt.Sprint(f.Origin, len(f.Params)))
	d.addMeanings(f.Params...)
	d.addMeanings(f.Result)
}

// addTypes adds types with their aliases expanded.
func (d *digest) addTypes(types ...*typed.Type) {
	for _, t := range types {
		d.add(t.String())
	}
	d.addMeanings(types...)
}

// addMeanings adds the file that declares each name in some types.
func (d *digest) addMeanings(types ...*typed.Type) {
	for _, t := range types {
		anySort(t.Sort, func(s *typed.Sort) bool {
			if s.Kind == typed.DataKind {
				d.addFile(s.Data.Span)
			}
			return false
		})
		t.Formulas(d.addCode)
	}
}

// addCode adds what the text of e leaves to other declarations.
func (d *digest) addCode(e typed.Expr) {
	typed.Walk(e, func(e typed.Expr) bool {
		switch e := e.(type) {
		case *typed.Annot:
			d.addTypes(e.Type)
		case *typed.LetFunc:
			d.addSignature(e.Func)
		case *typed.Lambda:
			d.addSignature(e.Func)
		case *typed.MeasureCall:
			d.addFile(e.Measure.Span)
		case *typed.Construct:
			d.addFile(e.Ctor.Span)
		}
		return true
	})
}

func (d *digest) addFile(span diag.Span) {
	if span.Source != nil {
		d.add(span.Source.Name)
	}
}
