package process

import (
	"encoding/json"
	"io"
	"time"
)

// A request is a [Command] on its way to the supervisor. Its paths are bytes,
// since a JSON string would lose those that are not UTF-8.
type request struct {
	Args        [][]byte
	Scratch     []byte
	Time        time.Duration
	MemoryBytes int64
}

func send(w io.Writer, command Command) error {
	sent := request{Scratch: []byte(command.Scratch), Time: command.Time, MemoryBytes: command.MemoryBytes}
	for _, arg := range command.Args {
		sent.Args = append(sent.Args, []byte(arg))
	}
	return json.NewEncoder(w).Encode(sent)
}

func receive(r io.Reader) (Command, error) {
	var got request
	err := json.NewDecoder(r).Decode(&got)
	command := Command{Scratch: Scratch(got.Scratch), Time: got.Time, MemoryBytes: got.MemoryBytes}
	for _, arg := range got.Args {
		command.Args = append(command.Args, string(arg))
	}
	return command, err
}
