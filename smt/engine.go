package smt

/*
#cgo LDFLAGS: -lz3
#cgo darwin CFLAGS: -I/opt/homebrew/include -I/usr/local/include
#cgo darwin LDFLAGS: -L/opt/homebrew/lib -L/usr/local/lib
#cgo linux CFLAGS: -I/usr/include/z3

#include <stdint.h>
#include <stdlib.h>
#include <z3.h>
#ifdef __GLIBC__
#include <malloc.h>
#include <sys/mman.h>
#include <unistd.h>
#endif

// A new context fills 17 MB of hash tables, and nearly all of its cost is four
// thousand page faults. This leaves a free block of that size in the calling
// thread's heap, marked for huge pages, which makes them a dozen.
static void prepare_heap(void) {
#if defined(__GLIBC__) && defined(MADV_HUGEPAGE)
	const size_t size = 20 << 20;
	const uintptr_t page = sysconf(_SC_PAGESIZE);
	mallopt(M_MMAP_THRESHOLD, 32 << 20);
	mallopt(M_TRIM_THRESHOLD, 32 << 20);
	char *volatile block = malloc(size);
	if (block != NULL) {
		madvise((void *)(((uintptr_t)block + page - 1) & ~(page - 1)), size - page, MADV_HUGEPAGE);
		free(block);
	}
#endif
}

static Z3_context open_context(void) {
	prepare_heap();
	Z3_config config = Z3_mk_config();
	if (config == NULL) {
		return NULL;
	}
	Z3_context context = Z3_mk_context_rc(config);
	Z3_del_config(config);
	if (context != NULL) {
		Z3_set_error_handler(context, NULL); // the default one calls exit
	}
	return context;
}
*/
import "C"

import (
	"context"
	"errors"
	"fmt"
	"time"

	"yilsynth/internal/base/halt"
)

// Version returns the version of the Z3 library in use, such as "4.8.12".
func Version() string {
	var major, minor, build, revision C.uint
	C.Z3_get_version(&major, &minor, &build, &revision)
	return fmt.Sprintf("%d.%d.%d", major, minor, build)
}

// Memory returns Z3's own estimate of the bytes that it holds, in all contexts.
func Memory() uint64 { return uint64(C.Z3_get_estimated_alloc_size()) }

// An engine is one Z3 context. Each long call into it runs on a goroutine of
// its own, so that the caller can walk away from one that does not return.
type engine struct {
	z       C.Z3_context
	idle    chan struct{} // closed when the latest call has returned
	opening bool          // the latest call is the one that makes z
	err     error         // of the latest call
	mirrors map[*mirror]bool
	queries int
	asker   context.Context // of the current query: what is done for it term by term polls this
}

var errTimeLimit = errors.New("the time limit for one query ran out")

func startEngine() *engine {
	e := &engine{mirrors: map[*mirror]bool{}, opening: true}
	e.start(func() {
		if e.z = C.open_context(); e.z == nil {
			panic(failure("could not start"))
		}
	})
	return e
}

func (e *engine) start(call func()) {
	idle := make(chan struct{})
	e.idle = idle
	go func() {
		defer close(idle)
		e.err = attempt(call)
	}()
}

// run makes a call under the watchdog, or with none if the limit is 0. After an
// error the engine is fit only to be destroyed.
func (e *engine) run(ctx context.Context, limit time.Duration, call func()) error {
	var watchdog <-chan time.Time
	if limit > 0 {
		watchdog = time.After(limit)
	}
	e.opening = false
	e.start(call)
	select {
	case <-e.idle:
		return e.err
	case <-ctx.Done():
		return context.Cause(ctx)
	case <-watchdog:
		return errTimeLimit
	}
}

// destroy stops the running call, if there is one, and frees everything.
func (e *engine) destroy() {
	if e.opening {
		<-e.idle
	}
	// Z3 forgets an interrupt that comes just before a check, so repeat it.
	for pause := time.Millisecond; e.busy(); pause = min(2*pause, time.Second) {
		C.Z3_interrupt(e.z)
		select {
		case <-e.idle:
		case <-time.After(pause):
		}
	}
	for m := range e.mirrors {
		m.release()
	}
	if e.z != nil {
		C.Z3_del_context(e.z)
	}
}

func (e *engine) busy() bool {
	select {
	case <-e.idle:
		return false
	default:
		return true
	}
}

// A failure is an error that Z3 reported. It unwinds as a panic to attempt.
type failure string

func (f failure) Error() string { return "Z3 failed: " + string(f) }

// must follows each call that can fail, since the next call clears the code.
func (e *engine) must() {
	if code := C.Z3_get_error_code(e.z); code != C.Z3_OK {
		panic(failure(C.GoString(C.Z3_get_error_msg(e.z, code))))
	}
}

// attempt returns the failure of a call, or the reason why it was halted.
func attempt(call func()) (err error) {
	defer halt.Catch(&err)
	defer func() {
		switch r := recover().(type) {
		case nil:
		case failure:
			err = r
		default:
			panic(r)
		}
	}()
	call()
	return nil
}
