//go:build !unix

package limits

import "os"

func timeSignals() []os.Signal { return nil }
