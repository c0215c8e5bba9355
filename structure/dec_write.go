package structure

import (
	"errors"
	"fmt"
	"io"

	"github.com/tradeoff/tradeoff/model"
)

// WriteDEC writes the blocks of m in the DEC format, counting them from 1 as GCG
// does. It writes nothing if a name could not be read back, such as one that two
// rows share.
func (b *Blocks) WriteDEC(w io.Writer, m *model.Model) error {
	if b == nil || m == nil {
		return errors.New("the blocks or the model are nil")
	}
	rows := decRowNames(m)
	text := fmt.Appendf(nil, "%s\n0\n%s\n%d\n", decPresolved, decCount, len(b.Blocks))
	var err error
	for k, block := range b.Blocks {
		if text, err = appendDECNames(fmt.Appendf(text, "%s %d\n", decBlock, k+1), rows, block.Rows); err != nil {
			return err
		}
	}
	if text, err = appendDECNames(fmt.Appendln(text, decLinkingRows), rows, b.LinkingRows); err != nil {
		return err
	}
	if len(b.LinkingVars) > 0 {
		if text, err = appendDECNames(fmt.Appendln(text, decLinkingVars), decVarNames(m), b.LinkingVars); err != nil {
			return err
		}
	}
	_, err = w.Write(text)
	return err
}

func appendDECNames[Index ~int](text []byte, names *decNames, list []Index) ([]byte, error) {
	for _, k := range list {
		name, err := names.writable(int(k))
		if err != nil {
			return nil, err
		}
		text = append(append(text, name...), '\n')
	}
	return text, nil
}
