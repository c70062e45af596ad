package readflags

import (
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/spf13/pflag"

	"github.com/vinestore/vinestore/cmd/vinestore/internal/exit"
	"github.com/vinestore/vinestore/input"
	"github.com/vinestore/vinestore/store"
)

func TestEachOptionHasItsFlag(t *testing.T) {
	var o input.Options
	flags := new(pflag.FlagSet)
	define(flags, &o)
	for field, value := range reflect.ValueOf(&o).Elem().Fields() {
		key, _, _ := strings.Cut(field.Tag.Get("json"), ",")
		setByRead := key == "heading" || key == "declared" || key == "masked"
		if f := flags.Lookup(key); !setByRead && (f == nil || reflect.ValueOf(f.Value).UnsafePointer() != value.Addr().UnsafePointer()) {
			t.Errorf("no flag --%s sets %s", key, field.Name)
		}
	}
}

func TestVariants(t *testing.T) {
	if got, err := Variants(input.Options{Window: "20, 1h"}); err != nil || !slices.Equal(got, []Variant{{"window=20", "20", ""}, {"window=1h", "1h", ""}}) {
		t.Error(got, err)
	}
	if got, err := Variants(input.Options{Radius: "2"}); err != nil || !slices.Equal(got, []Variant{{radius: "2"}}) {
		t.Error(got, err)
	}
	for _, o := range []input.Options{{Radius: "1,-2"}, {Window: "1,"}, {Window: "1", Radius: "1"}} {
		if _, err := Variants(o); exit.Status(err) != exit.Usage {
			t.Errorf("%+v gave %v", o, err)
		}
	}
}

func TestGivenFlagsReplaceRememberedOptions(t *testing.T) {
	var f Flags
	flags := new(pflag.FlagSet)
	f.AddTo(flags)
	flags.String("label", "", "")
	if err := flags.Parse([]string{"--window=1h", "--descending=false", "--skip=2", "--label=x"}); err != nil {
		t.Fatal(err)
	}
	origin := store.Origin{Options: `{"window":"5m","columns":"t,u,v","descending":true,"bipartite":true}`}
	if got := f.Over(origin); got != (input.Options{Window: "1h", Columns: "t,u,v", Bipartite: true, Skip: 2}) {
		t.Errorf("%+v", got)
	}
	if got := f.Over(store.Origin{}); got != f.Given {
		t.Errorf("with nothing remembered: %+v", got)
	}
}
