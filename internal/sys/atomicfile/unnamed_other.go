//go:build !linux

package atomicfile

import (
	"errors"
	"os"
)

func openUnnamed(string) (file *os.File, ok bool) { return nil, false }

func linkUnnamed(*os.File, string) error { return errors.ErrUnsupported }
