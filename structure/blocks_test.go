package structure_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"testing"

	"github.com/tradeoff/tradeoff/model"
	"github.com/tradeoff/tradeoff/structure"
)

func ExampleFindBlocks() {
	m := model.New()
	var spending []model.Term
	for _, plant := range []string{"north", "south", "west"} {
		chairs, desks := m.Var(plant+"_chairs", 0, 90), m.Var(plant+"_desks", 0, 40)
		m.AtMost(plant+"_wood", 300, chairs.Times(2), desks.Times(7))
		m.AtMost(plant+"_hours", 160, chairs.Times(1), desks.Times(3))
		spending = append(spending, chairs.Times(20), desks.Times(55))
	}
	m.AtMost("budget", 5000, spending...)

	found, err := structure.FindBlocks(context.Background(), m)
	if err != nil {
		log.Fatal(err)
	}
	if err := found.WriteDEC(os.Stdout, m); err != nil {
		log.Fatal(err)
	}
	fmt.Println(found.Blocks[1].Vars)
	// Output:
	// PRESOLVED
	// 0
	// NBLOCKS
	// 3
	// BLOCK 1
	// north_wood
	// north_hours
	// BLOCK 2
	// south_wood
	// south_hours
	// BLOCK 3
	// west_wood
	// west_hours
	// MASTERCONSS
	// budget
	// [2 3]
}

func TestFindBlocksChecksTheModel(t *testing.T) {
	broken := model.New()
	broken.AtMost("row", 1, model.Var(3).Times(1))
	for _, m := range []*model.Model{nil, broken} {
		if _, err := structure.FindBlocks(t.Context(), m); err == nil {
			t.Errorf("no error for %v", m)
		}
	}
	if found, err := structure.FindBlocks(t.Context(), model.New()); err != nil || len(found.Blocks) != 1 {
		t.Errorf("an empty model gives %v, %v", found, err)
	}
}
