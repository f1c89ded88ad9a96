package differential

// These tests give both checkers real certificates, and forgeries that differ a little
// from them, since that is where two checkers would disagree. Some forgeries are true.

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"encoding/binary"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/strata-planner/strata/cert"
	"github.com/strata-planner/strata/internal/encode"
	"github.com/strata-planner/strata/internal/portfolio"
	"github.com/strata-planner/strata/internal/testkit"
	"github.com/strata-planner/strata/sas"
)

// A certificate is a file taken apart. Every body is a list of LEB128 numbers.
type certificate struct {
	version int
	cert.Header
	body []uint64
}

func takeApart(file []byte) (c certificate) {
	content := bufio.NewReader(must(gzip.NewReader(bytes.NewReader(file))))
	must(fmt.Sscanf(must(content.ReadString('\n')), "strata-certificate %d", &c.version))
	must(0, json.Unmarshal(must(content.ReadBytes('\n')), &c.Header))
	for {
		n, err := binary.ReadUvarint(content)
		if errors.Is(err, io.EOF) {
			return c
		}
		c.body = append(c.body, must(n, err))
	}
}

func (c certificate) content() []byte {
	content := fmt.Appendf(nil, "strata-certificate %d\n%s\n", c.version, must(json.Marshal(c.Header)))
	for _, n := range c.body {
		content = binary.AppendUvarint(content, n)
	}
	return content
}

// zipper is shared because a new one takes longer than most checks.
var zipper = must(gzip.NewWriterLevel(nil, gzip.NoCompression))

func zipped(content []byte) []byte {
	var file bytes.Buffer
	zipper.Reset(&file)
	must(zipper.Write(content))
	must(0, zipper.Close())
	return file.Bytes()
}

// fileFor binds the certificate to a task.
func (c certificate) fileFor(task *sas.Task) []byte {
	c.Task = must(cert.Digest(task))
	return zipped(c.content())
}

func verifyInGo(task *sas.Task, file []byte) (answer, error) {
	claim, err := cert.Verify(task, bytes.NewReader(file))
	switch {
	case errors.Is(err, errors.ErrUnsupported):
		return answer{code: unsupported}, err
	case err != nil:
		return answer{code: rejected}, err
	}
	return answer{accepted, fmt.Sprintf("verified: %v\n", claim)}, nil
}

func compareVerify(p *program, name string, task *sas.Task, file []byte) (code int) {
	p.t.Helper()
	want, err := verifyInGo(task, file)
	p.expect(name, p.run(file, "verify", p.writeTask(task), "--certificate", "-"), want, err)
	return want.code
}

// certify returns what a search with these options certifies, or nil.
func certify(p *program, task *sas.Task, options portfolio.Options) []byte {
	options.Certificate = filepath.Join(p.dir, "certificate")
	result, err := portfolio.Run(p.t.Context(), task, options)
	if errors.Is(err, errors.ErrUnsupported) || must(result, err).Claim == nil {
		return nil
	}
	return must(os.ReadFile(options.Certificate))
}

func (s sample) question() portfolio.Options {
	options := portfolio.Defaults()
	switch choice := s.IntN(5); choice {
	case 0:
		options.MaxHorizon = 4
	case 1:
		options.MaxHorizon, options.Encoding = 4, encode.Sequential
	default:
		options.Optimal = []cert.Measure{cert.Steps, cert.Actions, cert.Cost}[choice-2]
	}
	return options
}

func (c certificate) kind() string {
	return string(c.Claim.Kind) + " " + string(c.Claim.Semantics) + string(c.Claim.Measure)
}

// compareForgeries has both checkers accept a real certificate, and then judge so many forgeries of it.
func (s sample) compareForgeries(p *program, seen tally, file []byte, count int) {
	if compareVerify(p, s.name, s.task, file) != accepted {
		p.t.Fatalf("%s: both reject a real certificate", s.name)
	}
	for range count {
		task, c := s.task, s.forged(takeApart(file))
		if other := s.disturbed(); s.IntN(3) == 0 && other.Validate() == nil {
			task, c = other, takeApart(file)
		}
		seen.add(c.kind(), compareVerify(p, fmt.Sprintf("%s, %+v", s.name, c.Header), task, c.fileFor(task)))
	}
}

func TestCertificatesOfRandomTasks(t *testing.T) {
	p, seen := verified(t), tally{}
	for s := range randomSamples(700) {
		if file := certify(p, s.task, s.question()); file == nil {
			continue
		} else if takeApart(file).Claim.Kind == cert.GoalUnreachable { // the invariants forestall most of these
			s.compareForgeries(p, seen, file, 40)
		} else {
			s.compareForgeries(p, seen, file, 6)
		}
	}
	seen.require(t, 10, []string{"no-plan-within forall", "no-plan-within sequential", "goal-excluded ", "goal-unreachable ",
		"optimal steps", "optimal actions", "optimal cost", "no-plan-below actions", "no-plan-below cost"}, accepted, rejected)
}

func TestStoredCertificates(t *testing.T) {
	p, root, samples := verified(t), os.DirFS(testkit.Root(t)), storedSamples(t)
	names := slices.Concat(must(fs.Glob(root, "cert/testdata/*.cert")), must(fs.Glob(root, "testdata/certificates/*.cert")), must(fs.Glob(root, "testdata/certificates/*/*.cert")))
	for _, name := range names {
		file := must(fs.ReadFile(root, name))
		at := slices.IndexFunc(samples, func(s sample) bool { return must(cert.Digest(s.task)) == takeApart(file).Task })
		if at < 0 {
			t.Fatalf("%s: there is no task with its digest", name)
		}
		sample{name, samples[at].task, samples[at].Rand}.compareForgeries(p, tally{}, file, 30)
	}
	if len(names) == 0 {
		t.Error("no certificate is stored")
	}
}
