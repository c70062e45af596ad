package main

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/vinestore/vinestore/cmd/vinestore/internal/exit"
	"github.com/vinestore/vinestore/cmd/vinestore/internal/flagtype"
	"github.com/vinestore/vinestore/cmd/vinestore/internal/ingest"
	"github.com/vinestore/vinestore/cmd/vinestore/internal/longrun"
	"github.com/vinestore/vinestore/cmd/vinestore/internal/readflags"
	"github.com/vinestore/vinestore/cmd/vinestore/internal/sample"
	"github.com/vinestore/vinestore/input"
	"github.com/vinestore/vinestore/store"
)

type importOptions struct {
	globals
	reading   readflags.Flags
	values    string
	frames    framesFlag
	traits    ingest.Traits
	every     string
	overwrite bool
	longRun   longrun.Flags
}

func newImportCommand(g globals) *cobra.Command {
	o := &importOptions{globals: g}
	cmd := &cobra.Command{
		Use:   "import NAME [FILE] [--frames FILE...]",
		Short: "Store a graph, a temporal network or a series of frames as a new dataset",
		Long: `Read a graph or a temporal network, compute its barcode, and store both as
version 0 of the dataset NAME. FILE may be compressed, and - is standard input. The
store is created if need be. A name that is taken is refused, unless --overwrite is
given: the old dataset then stays until the first version of the new one is stored.

With --frames, the dataset is a series with a version for each frame. The frames
are values on the graph in FILE, or without FILE graphs of their own: rows of
frame,u,v,value, a file each, matrices, grids, points, or rows cut up by --bin.
Images and volumes (TIFF, PNG, JPEG, PGM, NIfTI) are grids, and need no --format.
With --format signals --window N, each column is a signal, and a frame holds
1 - their correlations over N rows. All arguments after --frames are files,
folders or zips of frames.

With --values, FILE gives the shape of the graph, and each switch between two
frames of values is a version. That is far slower than --frames.

With --every, a file or a pipe that is in order of time becomes a growing zigzag,
with a frame for each stretch of time that has rows. That commits a few times a
second, and the same command with --resume goes on after a stop or a crash.

With --fill, every triangle is filled, or every square and cube of a grid. Dimension
1 then counts holes in place of the graph's cycles, and dimension 2 the voids of a
volume. All later versions and forks are filled too, and a series follows its holes
as vines. With --no-vines, a series follows nothing, which is far quicker and suits
frames that are unrelated.`,
		Example: `  vinestore import cells --frames movie.tif --fill
  vinestore import brain --frames regions.csv --format signals --window 60 --fill
  vinestore import brain --format matrix --frames windows.npy --fill --overwrite
  vinestore import travel --frames days/*.csv
  vinestore import traffic roads.csv --frames speeds.csv --extended
  vinestore import office contacts.txt --format contacts --columns t,u,v --window 5m
  vinestore import days contacts.txt --columns t,u,v --window 5m --every 1d
  vinestore import trips trips.csv --format intervals --columns u=From,v=To,start=Out,end=In
  vinestore import roads roads.gr`,
		ValidArgsFunction: completeArgs(cobra.NoFileCompletions, completeFile),
		Args:              o.checkArguments,
		RunE:              o.run,
	}
	o.reading.AddTo(cmd.Flags())
	flagtype.CompleteWords(cmd, "format", input.Formats()...)
	flagtype.NonEmpty(cmd, &o.values, "values", "a `FILE` of frames of values on the vertices or edges")
	o.frames.addTo(cmd.Flags())
	longrun.AddEvery(cmd, &o.every)
	cmd.Flags().BoolVar(&o.longRun.Resume, "resume", false, "with --every, go on with an import that stopped, or whose file has grown")
	cmd.Flags().BoolVar(&o.overwrite, "overwrite", false, "replace any dataset NAME and its history, once the first version of the new one is stored")
	cmd.MarkFlagsMutuallyExclusive("values", "frames")
	cmd.Flags().BoolVar(&o.traits.Extended, "extended", false, "with --frames or --values, keep extended persistence")
	cmd.Flags().BoolVar(&o.traits.Fill, "fill", false, "fill every triangle, or a grid's squares and cubes, so that dimension 1 counts holes; the dataset remembers it")
	cmd.Flags().IntVar(&o.traits.Neighbours, "neighbours", 0, "in images and volumes, 8 or 26 lets pixels touch at their corners too, as in GUDHI (default 4 or 6)")
	cmd.Flags().IntVar(&o.traits.Neighbours, "neighbors", 0, "the same as --neighbours")
	_ = cmd.Flags().MarkHidden("neighbors") // It fails only for a flag that is not there.
	cmd.Flags().BoolVar(&o.traits.NoVines, "no-vines", false, "with --frames, only store the frames, and follow no bar from one to the next")
	return cmd
}

func (o *importOptions) checkArguments(cmd *cobra.Command, args []string) error {
	if o.frames.paths == nil {
		return argumentsOf("import NAME FILE")(cmd, args)
	}
	return argumentsOf("import NAME [GRAPH]")(cmd, o.frames.claim(args))
}

func (o *importOptions) run(cmd *cobra.Command, args []string) error {
	ctx, name, path := cmd.Context(), args[0], ""
	if len(args) > 1 && o.frames.before != 1 {
		path = args[1]
	}
	if err := o.check(path); err != nil {
		return err
	}
	if !o.overwrite && !o.longRun.Resume {
		if err := o.refuseTaken(ctx, name); err != nil {
			return err
		}
	}
	job, reading := o.job(name, o.longRun), o.reading.Given
	job.Traits, job.Overwrite = o.traits, o.overwrite
	switch {
	case o.every != "":
		return job.ImportEvery(ctx, ingest.Stream{Path: path, Every: o.every, Options: reading})
	case o.frames.paths != nil:
		job.ResumeLine = o.sweepLine(name, "--resume")
		return job.ImportSeries(ctx, path, o.frames.paths, reading)
	case o.values != "":
		job.ResumeLine = o.sweepLine(name, "--resume")
		return job.ImportSweep(ctx, path, o.values, reading)
	}
	return job.ImportTable(ctx, path, reading)
}

// hasValues reports whether the dataset is to follow frames of values, as a series or a sweep.
func (o *importOptions) hasValues() bool { return o.values != "" || o.frames.paths != nil }

func (o *importOptions) check(path string) error {
	variants, err := readflags.Variants(o.reading.Given)
	switch {
	case err != nil:
		return err
	case len(variants) > 1:
		return exit.Hint(exit.Usagef("import takes one window or radius, not a list"), "import with the first, and give the list to update")
	case o.traits.Extended && !o.hasValues():
		return exit.Usagef("--extended needs --values or --frames")
	case o.traits.Extended && o.traits.Fill:
		return exit.Usagef("extended persistence cannot be filled; leave out --extended or --fill")
	case o.traits.NoVines && o.frames.paths == nil:
		return exit.Usagef("--no-vines needs --frames")
	case o.traits.Neighbours != 0 && o.frames.paths == nil:
		return exit.Usagef("--neighbours needs --frames, with images or volumes")
	case o.overwrite && o.longRun.Resume:
		return exit.Usagef("--overwrite starts a dataset anew, and --resume goes on with the one that is there; give just one of them")
	case o.every != "" && o.hasValues():
		return exit.Usagef("--every grows one zigzag, so it takes no --frames or --values; for a graph of each stretch of time, give --frames with --bin")
	case o.frames.paths != nil && path != "" && o.reading.Given.Format == "grid":
		return exit.Usagef("a grid is its own graph; leave out %s, or --format grid", path)
	case path == "-" && (o.values == "-" || slices.Contains(o.frames.paths, "-")):
		return exit.Usagef("the graph and its values cannot both come from standard input")
	}
	o.reading.Given = variants[0].Of(o.reading.Given)
	return o.longRun.CheckEvery(o.every)
}

// refuseTaken refuses a name that is in use. The store would too, but only after a long file has been read.
func (o *importOptions) refuseTaken(ctx context.Context, name string) error {
	s, err := store.Open(o.db.Path())
	var d *store.Dataset
	if err == nil {
		d, err = s.Dataset(ctx, name)
	}
	if errors.Is(err, store.ErrNotFound) {
		return nil
	} else if err != nil {
		return err
	}
	return exit.Hint(fmt.Errorf("the dataset %q %w in %s", name, store.ErrExists, s.Path()), o.adviseOnTaken(ctx, d))
}

// adviseOnTaken names the ways on. It offers to add the input to the dataset only if that takes input of this kind.
func (o *importOptions) adviseOnTaken(ctx context.Context, d *store.Dataset) string {
	info, err := d.Info(ctx)
	if err != nil {
		return adviceOnTaken
	}
	takesFrames := info.Kind == store.KindSeries && o.hasValues() || sample.Swept(info) && o.values != ""
	_, refusesRows := d.Appender(ctx)
	switch {
	case takesFrames && info.Unfinished:
		advice := "its last sweep is unfinished; to go on with it, run: " + o.sweepLine(d.Name(), "--resume")
		if info.Filled != o.traits.Fill || info.NoVines != o.traits.NoVines {
			return advice + "; it keeps the --fill and --no-vines of its own import, which differ from these, unless you replace it with --overwrite"
		}
		return advice + "; to start again, add --overwrite"
	case takesFrames:
		return adviceOnTaken + "; to add these frames to it, run: " + o.sweepLine(d.Name())
	case refusesRows != nil || o.hasValues():
		return adviceOnTaken
	case o.every != "":
		return adviceOnTaken + "; to go on with an earlier import of this input, run: " + longrun.ResumeLine(o.args)
	}
	return adviceOnTaken + "; to keep its history, change it with update"
}

const adviceOnTaken = "choose another name, or add --overwrite to replace it"

// sweepLine returns the command that adds the import's frames to a dataset.
func (o *importOptions) sweepLine(name string, flags ...string) string {
	files := o.frames.paths
	if files == nil {
		files = []string{o.values}
	}
	return o.db.CommandLine(slices.Concat([]string{"sweep", name}, files, flags)...)
}

// framesFlag is --frames FILE.... A shell expands --frames days/*.csv into one value of the flag and
// many plain arguments, so the arguments after the flag count as its files too.
type framesFlag struct {
	paths  []string
	before int // arguments that came before the flag
}

func (f *framesFlag) addTo(flags *pflag.FlagSet) {
	flags.Func("frames", "the `FILE`s, folder or zip of a series of frames", func(path string) error {
		if path == "" {
			return errors.New("it is empty")
		}
		if f.paths == nil {
			f.before = flags.NArg()
		}
		f.paths = append(f.paths, path)
		return nil
	})
}

// claim takes the arguments after the flag, and returns those before it. If the flag came first, as
// in import --frames a.npy NAME, it takes none.
func (f *framesFlag) claim(args []string) []string {
	if f.before == 0 {
		return args
	}
	f.paths = append(f.paths, args[f.before:]...)
	return args[:f.before]
}
