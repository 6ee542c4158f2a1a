package types

import (
	"crypto/sha256"
	"slices"

	lru "github.com/hashicorp/golang-lru/v2"

	"yilsynth/internal/lang/typed"
)

// A Cache remembers the recursive groups that checked with nothing to report,
// by the structure of everything that their proofs depend on: their own code,
// their callees' types, the constants that they use, and the program's datatypes and measures.
// A proof that has seen the bodies of callees depends on those too.
// So after an edit only what changed is checked again. It is safe for concurrent use.
type Cache struct {
	proved *lru.Cache[cacheKey, cached]
}

// cached is what is kept of a proof.
type cached struct {
	form   SynquidForm
	bodies *cacheKey // of all the functions that it reaches, if it has seen theirs
}

type cacheKey [sha256.Size]byte

const cacheSize = 1 << 16

// NewCache returns an empty cache.
func NewCache() *Cache {
	proved, err := lru.New[cacheKey, cached](cacheSize)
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
	proof, found := c.opts.Cache.proved.Get(key)
	if found = found && (proof.bodies == nil || *proof.bodies == c.bodiesKey(funcs)); found {
		c.accept(funcs, proof.form)
	}
	return key, found
}

func (c *checker) toCache(key cacheKey, funcs []*typed.Func, sawBodies bool) {
	if !c.caches(funcs) || c.stopped() {
		return
	}
	proof := cached{form: c.report.Funcs[funcs[0]].Synquid}
	if sawBodies {
		bodies := c.bodiesKey(funcs)
		proof.bodies = &bodies
	}
	c.opts.Cache.proved.Add(key, proof)
}

func (c *checker) caches(funcs []*typed.Func) bool {
	return c.opts.Cache != nil && !c.brokenDeclarations && !c.shifts &&
		!slices.ContainsFunc(funcs, func(f *typed.Func) bool { return f.Broken })
}

func (c *checker) cacheKey(funcs []*typed.Func) cacheKey {
	if c.keys == nil {
		c.keys = typed.NewDigest(c.program)
		c.surroundings = c.hashSurroundings()
	}
	d := c.keys
	d.Reset(c.surroundings[:])
	d.Group(funcs)
	return d.Sum()
}

// bodiesKey sums up some functions with all that they reach.
func (c *checker) bodiesKey(funcs []*typed.Func) cacheKey {
	return c.cacheKey(typed.Reachable(funcs))
}

// hashSurroundings sums up what every function's proof may depend on.
func (c *checker) hashSurroundings() cacheKey {
	d := c.keys
	d.Declarations()
	d.Flag(c.opts.Lint)
	for _, data := range c.program.Datas {
		d.Flag(c.datas.opened[data])
	}
	return d.Sum()
}
