// Package textfile turns a file, however it was packed and encoded, into UTF-8 lines.
package textfile

import (
	"bufio"
	"bytes"
	"compress/bzip2"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"unicode/utf8"

	"github.com/klauspost/compress/gzip"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
)

// maxLayers allows for a compressed file that was compressed again in transit.
const maxLayers = 3

// Unwrap strips compression, a byte-order mark and UTF-16 from r.
func Unwrap(r io.Reader) (io.Reader, error) {
	for range maxLayers {
		buffered := bufio.NewReader(r)
		head, err := buffered.Peek(6)
		if err != nil && !errors.Is(err, io.EOF) {
			return nil, err
		}
		switch {
		case hasPrefix(head, "\x1f\x8b"):
			if r, err = gzip.NewReader(buffered); err != nil {
				return nil, fmt.Errorf("damaged gzip data: %w", err)
			}
		case hasPrefix(head, "BZh"):
			r = bzip2.NewReader(buffered)
		default:
			return unwrapEncoding(buffered, head)
		}
	}
	return nil, errors.New("the file is compressed too many times over")
}

func unwrapEncoding(r *bufio.Reader, head []byte) (io.Reader, error) {
	// Without a mark, UTF-16 shows in the zero halves of its first characters.
	zeroHalves := func(at int) bool {
		return len(head) >= 4 && head[at] == 0 && head[at+2] == 0 && head[1-at] != 0
	}
	switch {
	case hasPrefix(head, "PK\x03\x04"), hasPrefix(head, "\xfd7zXZ"), hasPrefix(head, "\x28\xb5\x2f\xfd"):
		return nil, errors.New("zip, xz and zstd files are not read: unpack the file, or use gzip or bzip2")
	case hasPrefix(head, "\xff\xfe\x00\x00"), hasPrefix(head, "\x00\x00\xfe\xff"):
		return nil, errors.New("UTF-32 is not read: save the file as UTF-8")
	case hasPrefix(head, "\xff\xfe"), zeroHalves(1):
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewDecoder().Reader(r), nil
	case hasPrefix(head, "\xfe\xff"), zeroHalves(0):
		return unicode.UTF16(unicode.BigEndian, unicode.UseBOM).NewDecoder().Reader(r), nil
	case hasPrefix(head, "\xef\xbb\xbf"):
		_, err := r.Discard(3)
		return r, err
	}
	return r, nil
}

func hasPrefix(text []byte, prefix string) bool {
	return len(text) >= len(prefix) && string(text[:len(prefix)]) == prefix
}

// Normalize returns whole lines as UTF-8 in which each ends in '\n'. A '\r' may
// remain before it, and counts as a blank. It may overwrite its argument.
func Normalize(lines []byte) []byte {
	for rest := lines; ; {
		at := bytes.IndexByte(rest, '\r')
		if at < 0 {
			break
		}
		if at+1 == len(rest) || rest[at+1] != '\n' {
			rest[at] = '\n'
		}
		rest = rest[at+1:]
	}
	if isASCII(lines) {
		return lines
	}
	decoded := make([]byte, 0, len(lines)+len(lines)/8)
	for line := range bytes.Lines(lines) {
		decoded = appendDecoded(decoded, line)
	}
	return decoded
}

// appendDecoded takes a line that is not valid UTF-8 as Windows-1252, and
// undoes the typography of text pasted from a document.
func appendDecoded(decoded, line []byte) []byte {
	legacy := !utf8.Valid(line)
	for len(line) > 0 {
		char, size := utf8.DecodeRune(line)
		if legacy {
			char, size = charmap.Windows1252.DecodeByte(line[0]), 1
		}
		line = line[size:]
		switch char {
		case '\ufeff', '\u200b': // Invisible.
		case '\u00a0', '\u2009', '\u202f', '\u3000':
			decoded = append(decoded, ' ')
		case '−', '–':
			decoded = append(decoded, '-')
		case '≤':
			decoded = append(decoded, "<="...)
		case '≥':
			decoded = append(decoded, ">="...)
		default:
			decoded = utf8.AppendRune(decoded, char)
		}
	}
	return decoded
}

func isASCII(text []byte) bool {
	const highBits = 0x8080808080808080
	var seen uint64
	for ; len(text) >= 32; text = text[32:] {
		seen |= binary.LittleEndian.Uint64(text) | binary.LittleEndian.Uint64(text[8:]) |
			binary.LittleEndian.Uint64(text[16:]) | binary.LittleEndian.Uint64(text[24:])
	}
	for _, c := range text {
		seen |= uint64(c)
	}
	return seen&highBits == 0
}

// maxWhole is far beyond any table or list of names, and stops an endless input.
const maxWhole = 1 << 30

// ReadAll returns the whole text of r, unwrapped and normalized.
func ReadAll(r io.Reader) ([]byte, error) {
	r, err := Unwrap(r)
	if err != nil {
		return nil, err
	}
	text, err := io.ReadAll(io.LimitReader(r, maxWhole+1))
	switch {
	case err != nil:
		return nil, err
	case len(text) > maxWhole:
		return nil, errors.New("the text is beyond the limit of 1 GiB")
	case bytes.IndexByte(text, 0) >= 0:
		return nil, errors.New("the file holds zero bytes, so it is damaged or not text; save it as UTF-8")
	}
	// Old programs end a file with Ctrl-Z.
	if text = bytes.TrimSuffix(text, []byte{0x1a}); !bytes.HasSuffix(text, []byte{'\n'}) {
		text = append(text, '\n')
	}
	return Normalize(text), nil
}
