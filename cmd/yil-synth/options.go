package main

import (
	"errors"
	"runtime"
	"time"

	"github.com/dustin/go-humanize"
	"github.com/spf13/pflag"
)

// options holds the flags that every command has.
type options struct {
	from       string
	timeout    time.Duration
	maxMemory  byteSize
	jobs       int
	json       bool
	stats      bool
	explaining bool // set only by the commands that have --explain
	debug      bool
	cpuProfile string
	version    bool
	help       bool
}

const (
	defaultTimeout   = 60 * time.Second
	defaultMaxMemory = 4 * humanize.GByte
	// leastMemory is what the process needs with Z3 open and nothing to do.
	leastMemory = 64 * humanize.MByte
)

// flags returns the common flags, bound to o.
func (o *options) flags() *pflag.FlagSet {
	flags := newFlagSet()
	o.maxMemory = defaultMaxMemory
	flags.StringVar(&o.from, "from", "", "read the input as `FORMAT`: yil, sq or sl (default: by its extension)")
	flags.DurationVar(&o.timeout, "timeout", defaultTimeout, "give up on a goal, or on loading and checking a file, after this `TIME`; 0 for never")
	flags.Var(&o.maxMemory, "max-memory", "give up when the process holds this `SIZE`; 0 for never")
	flags.IntVar(&o.jobs, "jobs", 0, "use at most `N` cores (default: all)")
	flags.BoolVar(&o.json, "json", false, "print the result as JSON")
	flags.BoolVar(&o.stats, "stats", false, "print the time and the work done, on standard error")
	flags.BoolVar(&o.debug, "debug", false, "show a stack trace if yil-synth itself fails")
	flags.StringVar(&o.cpuProfile, "cpuprofile", "", "write a CPU profile for go tool pprof to `FILE`")
	flags.BoolVar(&o.version, "version", false, "print the versions of yil-synth and Z3")
	flags.BoolVarP(&o.help, "help", "h", false, "print help, with examples")
	return flags
}

// settle refuses values that make no sense, and fills in the default for --jobs.
func (o *options) settle() error {
	switch {
	case o.timeout < 0:
		return usageErrorf("--timeout cannot be negative")
	case o.jobs < 0:
		return usageErrorf("--jobs cannot be negative")
	case o.jobs == 0:
		o.jobs = runtime.GOMAXPROCS(0)
	}
	return nil
}

// A byteSize is a flag's value such as 500MB or 2GiB.
type byteSize uint64

func (b *byteSize) Set(text string) error {
	n, err := humanize.ParseBytes(text)
	switch {
	case err != nil:
		return errors.New("write a size such as 500MB or 2GB")
	case n != 0 && n < leastMemory:
		return errors.New("yil-synth needs at least " + humanize.Bytes(leastMemory) + "; write a size such as 500MB or 2GB")
	}
	*b = byteSize(n)
	return nil
}

func (b *byteSize) String() string { return humanize.Bytes(uint64(*b)) }

func (*byteSize) Type() string { return "size" }
