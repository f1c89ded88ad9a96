package runner

import (
	"cmp"
	"fmt"
	"hash/crc32"
	"io"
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

// versions identifies each configuration's program. Planners have no common
// way to tell their version, but a checksum tells any two builds apart.
func (r *Runner) versions(jobs []Job) map[string]string {
	versions := map[string]string{}
	for _, job := range jobs {
		name := job.Config.Name
		if _, ok := versions[name]; ok {
			continue
		}
		program := cmp.Or(r.Programs[name], r.Strata)
		versions[name] = "strata " + r.StrataVersion
		if job.Config.Peer {
			versions[name] = filepath.Base(program)
		}
		if file, err := os.Open(program); err == nil {
			sum := crc32.NewIEEE()
			if _, err := io.Copy(sum, file); err == nil {
				versions[name] += fmt.Sprintf(" (CRC-32 %08x)", sum.Sum32())
			}
			_ = file.Close()
		}
	}
	return versions
}
