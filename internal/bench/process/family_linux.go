package process

import (
	"bytes"
	"fmt"
	"os"
	"runtime"
	"strconv"
	"strings"
	"syscall"

	"golang.org/x/sys/unix"
)

// A family finds this process's descendants, whatever group they are in.
type family struct {
	// strangers are never read again, which keeps a sample cheap on a busy machine.
	strangers map[int]bool
}

// members returns the resident bytes of each descendant, by process id.
func (f *family) members() map[int]int64 {
	entries, _ := os.ReadDir("/proc")
	strangers := map[int]bool{0: true}
	parents, resident := map[int]int{}, map[int]int64{}
	for _, entry := range entries {
		pid, err := strconv.Atoi(entry.Name())
		if err != nil {
			continue
		}
		if f.strangers[pid] {
			strangers[pid] = true
		} else if parent, bytes, ok := readStat(pid); ok {
			parents[pid], resident[pid] = parent, bytes
		}
	}
	self := os.Getpid()
	members := map[int]int64{}
	for pid, ancestor := range parents {
		for range len(parents) {
			next, known := parents[ancestor]
			if ancestor == self || !known {
				break
			}
			ancestor = next
		}
		if ancestor == self {
			members[pid] = resident[pid]
		} else if strangers[ancestor] && pid != self {
			strangers[pid] = true
		}
	}
	f.strangers = strangers
	return members
}

func readStat(pid int) (parent int, residentBytes int64, ok bool) {
	// These count from the field after the name, which may hold spaces.
	const parentField, residentField = 1, 21
	stat, err := os.ReadFile("/proc/" + strconv.Itoa(pid) + "/stat")
	fields := strings.Fields(string(stat[bytes.LastIndexByte(stat, ')')+1:]))
	if err != nil || len(fields) <= residentField {
		return 0, 0, false
	}
	parent, _ = strconv.Atoi(fields[parentField])
	pages, _ := strconv.ParseInt(fields[residentField], 10, 64)
	return parent, pages * int64(os.Getpagesize()), true
}

// prepareToFork makes this process adopt the command's orphans, and as small
// as it can be: the kernel starts a child's peak memory at its parent's.
func prepareToFork(attributes *syscall.SysProcAttr) {
	runtime.LockOSThread() // the parent-death signal follows the thread
	attributes.Pdeathsig = syscall.SIGKILL
	_ = unix.Prctl(unix.PR_SET_CHILD_SUBREAPER, 1, 0, 0, 0)
	const resetPeak = "5"
	control, err := os.OpenFile("/proc/self/clear_refs", os.O_WRONLY, 0)
	if err != nil {
		return
	}
	for _, pages := range cleanMappings() {
		_, _, _ = unix.RawSyscall(unix.SYS_MADVISE, pages.from, pages.to-pages.from, unix.MADV_DONTNEED)
	}
	_, _ = control.WriteString(resetPeak)
	_ = control.Close()
}

type addressRange struct{ from, to uintptr }

// cleanMappings lists the read-only file mappings without a changed page. They
// can be dropped, since the kernel maps a page again when it is next used.
func cleanMappings() (clean []addressRange) {
	smaps, _ := os.ReadFile("/proc/self/smaps")
	var header string
	for line := range bytes.Lines(smaps) {
		key, rest, _ := bytes.Cut(line, []byte(" "))
		switch {
		case !bytes.HasSuffix(key, []byte(":")):
			header = string(line)
		case string(key) == "Anonymous:" && string(bytes.TrimSpace(rest)) == "0 kB" && strings.Contains(header, " /"):
			var pages addressRange
			var access string
			_, err := fmt.Sscanf(header, "%x-%x %s", &pages.from, &pages.to, &access)
			if err == nil && !strings.Contains(access, "w") {
				clean = append(clean, pages)
			}
		}
	}
	return clean
}
