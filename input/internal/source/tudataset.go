package source

import (
	"archive/zip"
	"slices"
	"strings"

	"github.com/vinestore/vinestore/input/internal/raster"
)

// A TUDataset is a folder of files for many graphs: one has all edges, and another the graph of each vertex.
const (
	tuEdges  = "_A.txt"
	tuGraphs = "_graph_indicator.txt"
)

func tuConversion(edgesFile string) string {
	const line = `import numpy; f = FILE; e = numpy.loadtxt(f, int, delimiter=",", ndmin=2); g = numpy.loadtxt(f[:-5] + "graph_indicator.txt", int); ` +
		`numpy.savetxt("graphs.csv", numpy.c_[g[e[:, 0] - 1], e, [1] * len(e)], "%d", ",", header="frame,u,v,value", comments="")`
	return raster.InPython(line, edgesFile, "import the table with {frames} for a frame of each graph")
}

// checkTUDataset refuses the files of a TUDataset. Only its edges can be read, as one graph, and get a note.
func (c *Content) checkTUDataset() error {
	edges := c.File.Name
	switch {
	case c.hasSibling(tuGraphs, tuEdges):
		edges = strings.TrimSuffix(edges, tuGraphs) + tuEdges
	case !c.hasSibling(tuEdges, tuGraphs):
		return nil
	case !c.inSeries:
		c.File.Notes.Addf("read all the graphs of this TUDataset as one%s", tuConversion(edges))
		return nil
	}
	return c.Fail("this is part of a TUDataset, which is not read%s", tuConversion(edges))
}

// refuseZippedTUDataset refuses a zip that holds a TUDataset.
func (c *Content) refuseZippedTUDataset() error {
	if c.Archive == nil {
		return nil
	}
	i := slices.IndexFunc(c.Archive.Files, func(f *zip.File) bool { return strings.HasSuffix(f.Name, tuGraphs) })
	if i < 0 {
		return nil
	}
	edges := strings.TrimSuffix(c.Archive.Files[i].Name, tuGraphs) + tuEdges
	return c.Fail("this is a TUDataset, which is not read; unzip it%s", tuConversion(edges))
}
