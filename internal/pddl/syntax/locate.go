package syntax

// The tree holds no places, since few runs need them. This file finds one again in the text.

import (
	"bytes"
	"context"
	"fmt"
	"slices"
	"strings"
)

// maxKeptText is the size up to which a task keeps a file's text.
const maxKeptText = 1 << 20

func keptFiles(files []File) []File {
	return slices.DeleteFunc(slices.Clone(files), func(f File) bool { return len(f.Text) > maxKeptText })
}

// A Locator finds phrases in the files of a task.
type Locator struct{ sections []tokens }

// tokens are the words and brackets of a section.
type tokens struct {
	file    *file
	words   []string
	offsets []int32
}

// NewLocator scans the task's files again.
func NewLocator(ctx context.Context, t *Task) *Locator {
	l := &Locator{}
	parse(ctx, &Task{}, func(p *parser) {
		for _, f := range t.files {
			if p.file = (&file{File: f}); !p.scan() {
				continue
			}
			for _, definition := range p.file.top {
				for _, section := range p.items(definition) {
					l.sections = append(l.sections, tokens{file: p.file})
					l.sections[len(l.sections)-1].add(p, section)
				}
			}
		}
	})
	return l
}

func (t *tokens) add(p *parser, n node) {
	if !n.isList() {
		t.words, t.offsets = append(t.words, p.text(n)), append(t.offsets, n.start)
		return
	}
	t.words, t.offsets = append(t.words, "("), append(t.offsets, n.start)
	for _, item := range p.items(n) {
		t.add(p, item)
	}
	t.words, t.offsets = append(t.words, ")"), append(t.offsets, n.start)
}

// Find returns "file:line", or "". It takes the first section that opens with some words, such
// as ":action drive", and in it each phrase after the one before, for as long as it finds them.
func (l *Locator) Find(opening string, phrases ...string) (place string) {
	split := func(phrase string) []string {
		return strings.Fields(strings.NewReplacer("(", " ( ", ")", " ) ").Replace(phrase))
	}
	for _, section := range l.sections {
		has := func(at int, words []string) bool {
			return slices.Equal(section.words[at:min(at+len(words), len(section.words))], words)
		}
		if !has(0, split("("+opening)) {
			continue
		}
		found := 0
		for _, phrase := range phrases {
			at, words := found, split(phrase)
			for at < len(section.words) && !has(at, words) {
				at++
			}
			if at == len(section.words) {
				break
			}
			found = at
		}
		return fmt.Sprintf("%s:%d", section.file.Name, bytes.Count(section.file.Text[:section.offsets[found]], []byte("\n"))+1)
	}
	return ""
}
