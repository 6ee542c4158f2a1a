package diag

import "strings"

// Suggest returns the candidate that name is most likely a misspelling of, or
// "" if none is near. The order of the candidates does not matter.
func Suggest(name string, candidates []string) string {
	const longest = 100 // nobody mistypes a longer name, and distance is quadratic
	typed := []rune(strings.ToLower(name))
	if len(typed) > longest {
		return ""
	}
	best, least := "", min(len(typed)/3, 3)
	for _, c := range candidates {
		meant := []rune(strings.ToLower(c))
		if c == name || max(len(meant)-len(typed), len(typed)-len(meant)) > least {
			continue
		}
		if d := distance(typed, meant); d < least || d == least && (best == "" || c < best) {
			best, least = c, d
		}
	}
	return best
}

// distance counts the insertions, deletions, replacements and swaps of
// neighbours that turn a into b.
func distance(a, b []rune) int {
	older, old, row := make([]int, len(b)+1), make([]int, len(b)+1), make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range a {
		older, old, row = old, row, older
		row[0] = i + 1
		for j := range b {
			row[j+1] = min(old[j], old[j+1], row[j]) + 1
			if a[i] == b[j] {
				row[j+1] = old[j]
			} else if i > 0 && j > 0 && a[i] == b[j-1] && a[i-1] == b[j] {
				row[j+1] = min(row[j+1], older[j-1]+1)
			}
		}
	}
	return row[len(b)]
}
