package rules_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"example.com/irs/rules"
)

// The moves are written out here role by role, the other way round from the table that they check.
// A letter says what a move needs: q a query, r a reason, y a reply, c a condition.
var permitted = map[rules.Role]string{
	rules.Officer: `-1: 10 20 30 40 50 55q 60 65q | 10: 0r 20 30 40 50 55q 60 65q | 20: 0r 30 40 50 55q 60 65q | 30: 0r 40 50 55q 60 65q |
		40: 0r 50 55q 60 65q | 50: 0r 55q 60 65q | 55: 0r 50 60 65q | 60: 0r 65q | 65: 0r`,
	rules.Control: `-1: 10 20 30 40 50 55q 60 65q | 10: 0r 20 30 40 50 60 65q | 20: 0r 30 40 50 60 65q | 30: 0r 40 50 60 65q |
		40: 0r 50 60 65q | 50: 0r 60 65q | 55: 0r 60 65q | 60: 0r 65q | 65: 0r`,
	rules.QA: `-1: 10 20 30 40 50 55q 60 65q 70 75c | 0: 50r | 10: 0r 20 30 40 50 55q 60 65q | 20: 0r 30 40 50 55q 60 65q |
		30: 0r 40 50 55q 60 65q | 40: 0r 50 55q 60 65q | 50: 0r 55q 60 65q | 55: 0r 50 60 65q | 60: 0r 55r 65q 70 75c |
		65: 0r 55r 60 70 75c | 70: 0r 75c | 75: 0r 70 | 80: 0r 70y 75c`,
	rules.National: `70: 80q 90 | 75: 80q 90 | 80: 90 | 90: 80q`,
	rules.Admin:    ``,
}

func movesFrom(from rules.Status, role rules.Role) (moves []string) {
	letters := map[rules.NoteKind]string{rules.Query: "q", rules.Reason: "r", rules.Reply: "y", rules.Condition: "c"}
	for _, to := range rules.Statuses() {
		if move, err := rules.FindMove(from, to, role); err == nil {
			moves = append(moves, fmt.Sprint(int(to), letters[move.Note]))
		}
	}
	return moves
}

func TestEveryPairOfStatusesForEveryRole(t *testing.T) {
	for _, role := range rules.Roles() {
		var rows []string
		for _, from := range append([]rules.Status{rules.New}, rules.Statuses()...) {
			moves := strings.Join(movesFrom(from, role), " ")
			if role == rules.MIS && (moves == "0 10 20 30 40 50 55q 60 65q 70 75c") == (from == rules.ClosedByNational) {
				t.Errorf("mis from %d: %s", from, moves)
			}
			if moves != "" {
				rows = append(rows, fmt.Sprintf("%d: %s", from, moves))
			}
		}
		if got := strings.Join(rows, " | "); role != rules.MIS && got != strings.Join(strings.Fields(permitted[role]), " ") {
			t.Errorf("%s may move %s", role, got)
		}
	}
}

func TestARefusalSaysWhetherAnotherRoleCouldMakeTheMove(t *testing.T) {
	if _, err := rules.FindMove(rules.Recorded, rules.Published, rules.Officer); !errors.Is(err, rules.ErrWrongRole) {
		t.Error(err)
	}
	if _, err := rules.FindMove(rules.Closed, rules.Published, rules.QA); !errors.Is(err, rules.ErrNoSuchMove) {
		t.Error(err)
	}
}

func TestWhoEditsUpToWhere(t *testing.T) {
	for role, last := range map[rules.Role]rules.Status{rules.Officer: 65, rules.Control: 65, rules.QA: 80, rules.MIS: 80, rules.National: 0, rules.Admin: 0} {
		for _, status := range rules.Statuses() {
			if want := status > 0 && status <= last; rules.MayEdit(status, role) != want {
				t.Errorf("%s at %d: want %v", role, status, want)
			}
		}
	}
}
