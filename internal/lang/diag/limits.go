package diag

// The limits on input, shared by every reader. They lie far above real use,
// and keep a stray file from exhausting the stack or the memory.
const (
	MaxFileSize = 16 << 20 // bytes in a file
	MaxDepth    = 50_000   // levels of nesting; each link of a chain is a level
	MaxDigits   = 100_000  // digits in a number
)
