package structure

import (
	"bytes"
	"compress/bzip2"
	"errors"
	"fmt"
	"io"
	"iter"
	"strings"
	"unicode/utf8"

	"github.com/klauspost/compress/gzip"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
)

// decMaxBytes is far beyond any list of names, and stops an endless input.
const decMaxBytes = 1 << 30

// decLines returns the lines of a file that may be compressed, in UTF-8, UTF-16 or
// Windows-1252, with any line ends.
func decLines(r io.Reader) (iter.Seq[string], error) {
	data, err := decUnpack(r)
	if err != nil {
		return nil, err
	}
	if data, err = decEncoding(data).NewDecoder().Bytes(data); err != nil {
		return nil, err
	}
	if bytes.IndexByte(data, 0) >= 0 {
		return nil, errors.New("the file holds zero bytes, so it is damaged or not text: save it as UTF-8")
	}
	tidy := strings.NewReplacer("\r\n", "\n", "\r", "\n", "\ufeff", "", "\u200b", "", "\x1a", "")
	return strings.Lines(tidy.Replace(string(data))), nil
}

func decUnpack(r io.Reader) ([]byte, error) {
	data, err := decReadAll(r)
	switch {
	case err != nil:
		return nil, err
	case bytes.HasPrefix(data, []byte("\x1f\x8b")):
		if r, err = gzip.NewReader(bytes.NewReader(data)); err == nil {
			data, err = decReadAll(r)
		}
	case bytes.HasPrefix(data, []byte("BZh")):
		data, err = decReadAll(bzip2.NewReader(bytes.NewReader(data)))
	}
	if err != nil {
		return nil, fmt.Errorf("cannot unpack the file: %w", err)
	}
	return data, nil
}

func decReadAll(r io.Reader) ([]byte, error) {
	data, err := io.ReadAll(io.LimitReader(r, decMaxBytes+1))
	if len(data) > decMaxBytes {
		return nil, errors.New("the text is beyond the limit of 1 GiB")
	}
	return data, err
}

func decEncoding(data []byte) encoding.Encoding {
	// Without a mark, UTF-16 shows in the zero half of its first character.
	switch head := string(data[:min(len(data), 2)]); {
	case head == "\xff\xfe", strings.IndexByte(head, 0) == 1:
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case head == "\xfe\xff", strings.IndexByte(head, 0) == 0:
		return unicode.UTF16(unicode.BigEndian, unicode.UseBOM)
	case utf8.Valid(data):
		return encoding.Nop
	}
	return charmap.Windows1252
}
