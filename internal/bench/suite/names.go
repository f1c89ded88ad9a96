package suite

import (
	"cmp"
	"fmt"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

func assignNames(tasks []Task) {
	folders, uses := map[string]string{}, map[string]int{}
	for _, task := range tasks {
		folders[filepath.Dir(task.mainFile())] = ""
		uses[task.mainFile()]++
	}
	for folder := range folders {
		folders[folder] = uniqueTail(folder, folders)
	}
	for i := range tasks {
		task := &tasks[i]
		folder := filepath.Dir(task.mainFile())
		task.Domain, task.Problem = folders[folder], filepath.Base(task.mainFile())
		if uses[task.mainFile()] > 1 {
			domain, _ := filepath.Rel(folder, task.DomainFile)
			task.Problem += " with " + filepath.ToSlash(domain)
		}
		task.Domain, task.Problem = asText(task.Domain), asText(task.Problem)
	}
}

// asText spells out the bytes that are not UTF-8. Stored names are JSON text, and
// must read back as they were and stay apart.
func asText(name string) string {
	var text strings.Builder
	for name != "" {
		char, size := utf8.DecodeRuneInString(name)
		if char == utf8.RuneError && size == 1 {
			fmt.Fprintf(&text, "%%%02x", name[0])
		} else {
			text.WriteRune(char)
		}
		name = name[size:]
	}
	return text.String()
}

// uniqueTail returns the shortest end of folder that ends none of the others.
func uniqueTail(folder string, others map[string]string) (tail string) {
	for _, part := range slices.Backward(strings.Split(filepath.ToSlash(folder), "/")) {
		tail = path.Join(part, tail)
		shared := false
		for other := range others {
			shared = shared || other != folder && strings.HasSuffix(filepath.ToSlash(other), "/"+tail)
		}
		if !shared {
			break
		}
	}
	return tail
}

// CompareNames orders names as people do: "p2" comes before "p10".
func CompareNames(a, b string) int {
	for a != "" && b != "" {
		restA, restB := strings.TrimLeftFunc(a, unicode.IsDigit), strings.TrimLeftFunc(b, unicode.IsDigit)
		var order int
		if restA == a || restB == b {
			order, restA, restB = cmp.Compare(a[0], b[0]), a[1:], b[1:]
		} else {
			x, y := strings.TrimLeft(a[:len(a)-len(restA)], "0"), strings.TrimLeft(b[:len(b)-len(restB)], "0")
			order = cmp.Or(cmp.Compare(len(x), len(y)), cmp.Compare(x, y))
		}
		if order != 0 {
			return order
		}
		a, b = restA, restB
	}
	return cmp.Compare(len(a), len(b))
}
