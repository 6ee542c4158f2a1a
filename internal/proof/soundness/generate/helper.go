package generate

import "fmt"

// plainHelpers makes c a function that computes a statement with functions that no formula
// mentions, so that only their bodies show it true. It reports whether it could.
func (t *theory) plainHelpers(c *Conjecture) bool {
	t.keyword = "func"
	_, formula := t.statement(c)
	if formula == "" {
		return false
	}
	// A parameter of main would not be known to be total.
	functions := map[string]string{"f": `(\u. u)`, "w": `(\u. 1)`, "p": `(\u. true)`}
	if t.numeric() {
		functions = map[string]string{"f": `(\u. u + 1)`, "w": `(\u. 2 * u)`, "p": `(\u. u > 2)`}
	}
	formula = substitute(formula, functions)
	claim, header := formula+t.exception(), t.header(formula, "")
	body := claim
	if t.chance(0.3) { // the helpers are then a step further off
		t.declare(fmt.Sprintf("func between %s: bool = %s", header, claim), "between")
		body = "between " + t.passing(formula)
	}
	signature := pick(t.generator, "(b: bool | b) = %s", "int = if %s then 0 else unreachable")
	t.declare(fmt.Sprintf("func main %s: "+signature, header, body), "main")
	c.Kind += ", with plain helpers"
	t.toRun(c, "main", formula)
	t.offer(c, formula, claim)
	return true
}
