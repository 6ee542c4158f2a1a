package lsp

import (
	"bufio"
	"context"
	"io"
	"regexp"
	"strconv"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"

	"yilsynth/internal/lang/diag"
)

// maxMessage leaves room for the largest file, escaped.
const maxMessage = 4 * diag.MaxFileSize

// newConn returns a connection that calls atEnd when there is no more to read.
func newConn(in io.Reader, out io.Writer, atEnd func()) jsonrpc2.Conn {
	framed := jsonrpc2.NewHeaderStream(unclosed{in, out})
	return jsonrpc2.NewConn(&stream{Stream: framed, in: bufio.NewReader(in), atEnd: atEnd}, jsonrpc2.WithCodec(codec{}))
}

// unclosed leaves the closing of the streams to their owner.
type unclosed struct {
	io.Reader
	io.Writer
}

func (unclosed) Close() error { return nil }

// codec encodes the protocol's union types, which encoding/json cannot.
type codec struct{}

func (codec) Marshal(v any) ([]byte, error)      { return protocol.Marshal(v) }
func (codec) Unmarshal(data []byte, v any) error { return protocol.Unmarshal(data, v) }

// A stream writes as the library does, but reads more forgivingly: the library
// hangs up on a malformed message, and this answers it and finds the next.
type stream struct {
	jsonrpc2.Stream
	in    *bufio.Reader
	atEnd func()
}

func (s *stream) Read(ctx context.Context) (jsonrpc2.Message, int64, error) {
	for {
		body, err := s.frame()
		if err != nil {
			s.atEnd()
			return nil, 0, err
		}
		msg, err := jsonrpc2.DecodeMessage(body)
		if err == nil {
			return msg, int64(len(body)), nil
		}
		// If this write fails the client is gone, and the next read says so.
		_, _ = s.Write(ctx, jsonrpc2.NewResponse(jsonrpc2.ID{}, nil, err))
	}
}

// contentLength is not anchored at the start, because after a message whose
// length was too small the header follows its remains.
var contentLength = regexp.MustCompile(`(?i)content-length:\s*(\d{1,18})\s*$`)

// frame returns the next body. One that is too large comes back empty.
func (s *stream) frame() ([]byte, error) {
	length := int64(-1)
	for {
		line, _, err := s.in.ReadLine()
		if err != nil {
			return nil, err
		}
		if m := contentLength.FindSubmatch(line); m != nil {
			length, _ = strconv.ParseInt(string(m[1]), 10, 64) // 18 digits fit
		} else if len(line) == 0 && length >= 0 {
			break
		}
	}
	if length > maxMessage {
		_, err := io.CopyN(io.Discard, s.in, length)
		return nil, err
	}
	body := make([]byte, length)
	_, err := io.ReadFull(s.in, body)
	return body, err
}
