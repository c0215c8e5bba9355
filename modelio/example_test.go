package modelio_test

import (
	"fmt"
	"strings"

	"github.com/tradeoff/tradeoff/modelio"
)

func ExampleRead() {
	const text = `Maximize multi-objectives
 profit:
  3 steel + 4 alloy
 carbon: Weight=-1
  steel + 6 alloy
Subject To
 furnace: 5 steel + 4 alloy <= 200
End`
	m, err := modelio.Read(strings.NewReader(text), "plant.lp", modelio.Options{})
	if err != nil {
		fmt.Println(err)
		return
	}
	for _, objective := range m.Objectives {
		fmt.Println(objective.Sense, objective.Name)
	}
	// Output:
	// max profit
	// min carbon
}

func ExampleParseError() {
	_, err := modelio.Read(strings.NewReader("Minimize\n x\nSubject To\n x >= y\nEnd"), "plant.lp", modelio.Options{})
	fmt.Println(err)
	// Output: plant.lp:4: expected a number on the right side, found "y"
}
