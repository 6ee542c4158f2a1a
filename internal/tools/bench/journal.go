package bench

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"syscall"
)

// A Journal is a result file that is open for appending. It remembers what
// the file held, so that a run can take up where an earlier one stopped.
type Journal struct {
	file    *os.File
	earlier map[string]Result // by Setup
}

// OpenJournal opens or creates a result file and locks it against other runs.
// A file that holds anything else is refused and left as it is.
func OpenJournal(path string) (*Journal, error) {
	file, err := os.OpenFile(path, os.O_RDWR|os.O_CREATE|os.O_APPEND, 0o666)
	if err != nil {
		return nil, err
	}
	j := &Journal{file: file, earlier: map[string]Result{}}
	if err := j.load(); err != nil {
		return nil, errors.Join(err, file.Close())
	}
	return j, nil
}

func (j *Journal) load() error {
	path := j.file.Name()
	if info, err := j.file.Stat(); err != nil || !info.Mode().IsRegular() {
		return fmt.Errorf("%s is not a regular file, so a run could not resume from it", path)
	}
	// Some cluster file systems have no locks, so only a lock that is taken counts.
	if errors.Is(syscall.Flock(int(j.file.Fd()), syscall.LOCK_EX|syscall.LOCK_NB), syscall.EWOULDBLOCK) {
		return fmt.Errorf("another run is writing %s: give each shard a file of its own", path)
	}
	data, err := io.ReadAll(j.file)
	if err != nil {
		return err
	}
	results, intact, err := parseResults(path, data)
	if err != nil {
		return err
	}
	for _, r := range latest(results) {
		j.earlier[r.Setup] = r
	}
	if err := j.file.Truncate(int64(intact)); err != nil {
		return err
	}
	if intact > 0 && !bytes.HasSuffix(data[:intact], []byte("\n")) {
		_, err = j.file.WriteString("\n")
	}
	return err
}

// Close releases the file.
func (j *Journal) Close() error { return j.file.Close() }
