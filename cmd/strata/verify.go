package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/strata-planner/strata"
	"github.com/strata-planner/strata/cert"
	"github.com/strata-planner/strata/internal/input/source"
	"github.com/strata-planner/strata/internal/sys/atomicfile"
	"github.com/strata-planner/strata/sas"
)

type verifyFlags struct {
	commonFlags
	certificate, export string
}

func newVerifyCommand() *cobra.Command {
	var f verifyFlags
	command := &cobra.Command{
		Use:   "verify TASK --certificate FILE",
		Short: "Check a certificate, and print the claim that it proves",
		Long:  "Check a certificate against its task, and print the claim that it proves.\n\n" + taskHelp,
		Example: `  strata verify domain.pddl problem.pddl --certificate problem.cert
  strata verify task.sas --certificate task.cert --export out && cake_lpr out/formula.cnf out/proof.lrat`,
		Args: oneTask,
		RunE: f.limited(f.verify),
	}
	command.Flags().StringVar(&f.certificate, "certificate", "", "the `FILE` to check, or - (required)")
	command.Flags().StringVar(&f.export, "export", "", "also write formula.cnf and proof.lrat to `DIR`, for other checkers")
	f.register(command)
	return command
}

func (f *verifyFlags) verify(ctx context.Context, args []string) (err error) {
	if f.certificate == "" {
		return usageErrorf("name the certificate with --certificate FILE")
	}
	inputs := append([]string{f.certificate}, args...)
	if err := checkStdin(inputs...); err != nil {
		return err
	}
	file := os.Stdin
	if f.certificate != source.Stdin {
		if file, err = os.Open(f.certificate); err != nil {
			return unreadable(f.certificate, err)
		}
		defer file.Close()
	}
	defer removeEmpty(missingFolders(f.export))
	if err := f.prepareExport(inputs); err != nil {
		return err
	}
	loaded, err := f.load(ctx, args)
	if err != nil {
		return err
	}
	task, err := loaded.Canonical(ctx)
	if err != nil {
		return err
	}
	f.display.update(strata.Event{Stage: "verify"})
	claim, err := f.check(ctx, task, &certificateReader{ctx, file, f.certificate})
	if err != nil {
		return err
	}
	f.display.stop()
	_, err = fmt.Fprintf(stdout, "verified: %s\n", describeClaim(claim, task.CostScale))
	return err
}

const formulaName, proofName = "formula.cnf", "proof.lrat"

// prepareExport fails now if the files could not be written later.
func (f *verifyFlags) prepareExport(inputs []string) error {
	if f.export == "" {
		return nil
	}
	if err := os.MkdirAll(filepath.Clean(f.export), 0o777); err != nil {
		return &atomicfile.Error{Path: f.export, Err: withoutPath(err)}
	}
	return cmp.Or(checkOutput(filepath.Join(f.export, formulaName), inputs), checkOutput(filepath.Join(f.export, proofName), inputs))
}

// check leaves exported files only if the certificate is accepted.
func (f *verifyFlags) check(ctx context.Context, task *sas.Task, certificate io.Reader) (claim cert.Claim, err error) {
	if f.export == "" {
		claim, err = cert.Verify(task, certificate)
		return claim, f.verdict(err)
	}
	err = atomicfile.Write(ctx, filepath.Join(f.export, formulaName), func(formula io.Writer) error {
		return atomicfile.Write(ctx, filepath.Join(f.export, proofName), func(proof io.Writer) error {
			claim, err = cert.Export(task, certificate, formula, proof)
			return f.verdict(err)
		})
	})
	return claim, err
}

// verdict tells a rejection from a failure to check.
func (f *verifyFlags) verdict(err error) error {
	if failure, ok := errors.AsType[*source.Error](err); ok {
		return failure
	}
	if err == nil || errors.Is(err, errors.ErrUnsupported) || is[*atomicfile.Error](err) {
		return err
	}
	return &exitError{exitRejected, fmt.Errorf("%s: rejected: %w", f.certificate, err)}
}

// A certificateReader ends with its context, and marks failures to read.
type certificateReader struct {
	ctx  context.Context
	file io.Reader
	name string
}

func (r *certificateReader) Read(into []byte) (n int, err error) {
	if err = r.ctx.Err(); err == nil {
		n, err = r.file.Read(into)
	}
	if err != nil && !errors.Is(err, io.EOF) {
		err = unreadable(r.name, err)
	}
	return n, err
}

func unreadable(name string, err error) error {
	return &source.Error{File: name, Err: withoutPath(err)}
}
