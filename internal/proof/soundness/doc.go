// Package soundness holds no code, only tests that set the checker against the
// interpreter: whatever the checker accepts must not go wrong when it runs.
// Package generate makes their programs. docs/soundness.md describes them.
package soundness
