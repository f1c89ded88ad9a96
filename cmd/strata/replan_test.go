package main

import (
	"bufio"
	"strings"
	"testing"
)

func TestAHugeRequestCostsOnlyItself(t *testing.T) {
	input := bufio.NewReader(strings.NewReader(strings.Repeat("x", longestRequest+1) + "\nnext\n"))
	if line, tooLong, err := readLine(input); line != nil || !tooLong || err != nil {
		t.Fatalf("got %d bytes, too long: %t, %v", len(line), tooLong, err)
	}
	if line, tooLong, err := readLine(input); string(line) != "next\n" || tooLong || err != nil {
		t.Errorf("the next line is %q, too long: %t, %v", line, tooLong, err)
	}
}
