package runner

import (
	"fmt"
	"hash/crc32"
	"os"
	"path/filepath"
	"runtime"
	"strconv"
	"strings"

	"github.com/strata-planner/strata/internal/bench/store"
)

func thisMachine() store.Machine {
	host, _ := os.Hostname()
	kilobytes, _ := strconv.ParseInt(strings.TrimSuffix(procField("/proc/meminfo", "MemTotal"), " kB"), 10, 64)
	return store.Machine{
		Host:        host,
		System:      runtime.GOOS + "/" + runtime.GOARCH,
		Processor:   procField("/proc/cpuinfo", "model name"),
		Cores:       runtime.NumCPU(),
		MemoryBytes: kilobytes << 10,
	}
}

// procField returns the value of a "name: value" line, or "" if there is none.
func procField(file, name string) string {
	text, _ := os.ReadFile(file)
	for line := range strings.Lines(string(text)) {
		if key, value, _ := strings.Cut(line, ":"); strings.TrimSpace(key) == name {
			return strings.TrimSpace(value)
		}
	}
	return ""
}

// checksums tell builds apart, since planners have no common way to tell their
// version. A program is read again if it is replaced while a benchmark runs.
type checksums map[build]string

type build struct {
	path          string
	size, changed int64
}

func (c checksums) of(program string) string {
	info, err := os.Stat(program)
	if err != nil {
		return ""
	}
	key := build{program, info.Size(), info.ModTime().UnixNano()}
	if _, known := c[key]; !known {
		if content, err := os.ReadFile(program); err == nil {
			c[key] = fmt.Sprintf(" (CRC-32 %08x)", crc32.ChecksumIEEE(content))
		}
	}
	return c[key]
}

func (r *Runner) version(config store.Config, sums checksums) string {
	if config.Peer {
		return filepath.Base(r.Programs[config.Name]) + sums.of(r.Programs[config.Name])
	}
	return "strata " + r.StrataVersion + sums.of(r.Strata)
}
