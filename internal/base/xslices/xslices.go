// Package xslices has what the standard package slices lacks.
package xslices

// Map returns the result of f on each of the items, in order.
func Map[T, U any](items []T, f func(T) U) []U {
	results := make([]U, len(items))
	for i, item := range items {
		results[i] = f(item)
	}
	return results
}
