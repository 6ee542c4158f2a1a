// Package speed times emitted code against the same algorithms written by
// hand, on the same shapes of data, with plain int64 and no checks.
package speed

import (
	"math/rand"
	"testing"

	"emitted/contains"
	"emitted/digitsum"
	"emitted/gcd"
	"emitted/insertionsort"
	"emitted/sum"
)

func handGcd(x, y int64) int64 {
	for x != y {
		if x < y {
			y -= x
		} else {
			x -= y
		}
	}
	return x
}

func handDigitSum(n int64) int64 {
	if n < 10 {
		return n
	}
	return handDigitSum(n/10) + n%10
}

type list struct {
	x    int64
	rest *list
}

func handTotal(l *list) int64 {
	if l == nil {
		return 0
	}
	return l.x + handTotal(l.rest)
}

func handInsert(x int64, l *list) *list {
	if l == nil || x < l.x {
		return &list{x, l}
	}
	return &list{l.x, handInsert(x, l.rest)}
}

func handSort(l *list) *list {
	if l == nil {
		return nil
	}
	return handInsert(l.x, handSort(l.rest))
}

type tree struct {
	key         int64
	left, right *tree
}

func handContains(x int64, t *tree) bool {
	for t != nil && t.key != x {
		if x < t.key {
			t = t.left
		} else {
			t = t.right
		}
	}
	return t != nil
}

// trees returns two balanced trees of the even numbers in [2 lo, 2 hi).
func trees(lo, hi int64) (*contains.Tree[int64], *tree) {
	if lo == hi {
		return nil, nil
	}
	mid := (lo + hi) / 2
	left, handLeft := trees(lo, mid)
	right, handRight := trees(mid+1, hi)
	return contains.NewNode(2*mid, left, right), &tree{2 * mid, handLeft, handRight}
}

func count(found bool) int64 {
	if found {
		return 1
	}
	return 0
}

func Benchmark(b *testing.B) {
	const size = 1 << 14
	numbers := make([]int64, size)
	random := rand.New(rand.NewSource(1))
	for i := range numbers {
		numbers[i] = 1 + random.Int63n(2*size)
	}
	var hand *list
	for i := 199; i >= 0; i-- {
		hand = &list{numbers[i], hand}
	}
	summed, unsorted := sum.ListOf(numbers[:200]...), insertionsort.ListOf(numbers[:200]...)
	searched, handSearched := trees(0, size)

	compare := func(name string, emitted, hand func(n int64) int64) {
		for _, n := range numbers[:100] {
			if emitted(n) != hand(n) {
				b.Fatalf("%s: the two differ on %d", name, n)
			}
		}
		time := func(f func(int64) int64) func(*testing.B) {
			return func(b *testing.B) {
				for i := 0; i < b.N; i++ {
					f(numbers[i%size])
				}
			}
		}
		b.Run(name+"/emitted", time(emitted))
		b.Run(name+"/hand", time(hand))
	}
	compare("gcd", func(n int64) int64 { return gcd.Gcd(n, 30011) }, func(n int64) int64 { return handGcd(n, 30011) })
	compare("digitsum", func(n int64) int64 { return digitsum.DigitSum(n * n * n) }, func(n int64) int64 { return handDigitSum(n * n * n) })
	compare("sum", func(int64) int64 { return sum.Total(summed) }, func(int64) int64 { return handTotal(hand) })
	compare("insertionsort", func(int64) int64 {
		least, _, _ := insertionsort.Sort(unsorted).AsNext()
		return least
	}, func(int64) int64 { return handSort(hand).x })
	compare("contains", func(n int64) int64 { return count(contains.Contains(n, searched)) }, func(n int64) int64 { return count(handContains(n, handSearched)) })
}
