// Package questiondata writes all that a browser needs to evaluate a service's incidents and draw their form with no server.
// It is read off the same declarations as the server's pages. It is pure, and holds nothing about any incident or person.
package questiondata

import (
	"crypto/sha256"
	"encoding/json"
	"fmt"

	"example.com/irs/internal/form"
	"example.com/irs/internal/incident"
	"example.com/irs/internal/typeahead"
	"example.com/irs/questions"
	"example.com/irs/rules"
)

// Source is what one service's data is made from.
type Source struct {
	Set                *questions.Set
	Services, Stations []Entry
	OwnWords           typeahead.OwnWords
}

// Entry is a service or a station. An obsolete one is accepted, but not offered.
type Entry struct {
	Code     string `json:"code"`
	Label    string `json:"label"`
	Obsolete bool   `json:"obsolete,omitempty"`
}

// data is described in web/assets/evaluator/types.js.
type data struct {
	Version  string                      `json:"version"`
	Set      json.RawMessage             `json:"set"`
	Checks   json.RawMessage             `json:"checks"`
	ReadOnly []string                    `json:"readOnly"`
	Services []Entry                     `json:"services"`
	Stations []Entry                     `json:"stations"`
	Likely   map[string][]typeahead.Hint `json:"likely"`
	Words    *typeahead.Words            `json:"words"`
}

// JSON returns the data, and a version that changes whenever it does.
func (s Source) JSON() (text []byte, version string, err error) {
	d := data{Services: append([]Entry{}, s.Services...), Stations: append([]Entry{}, s.Stations...), Likely: typeahead.Hints()}
	for _, question := range s.Set.All() {
		if !(incident.Access{Edit: true}).MaySet(question) {
			d.ReadOnly = append(d.ReadOnly, question.Number)
		}
	}
	if d.Checks, err = rules.ChecksJSON(); err != nil {
		return nil, "", err
	}
	if d.Set, err = s.Set.MarshalJSON(); err != nil {
		return nil, "", err
	}
	if d.Words, err = s.words(d.Set); err != nil {
		return nil, "", err
	}
	if text, err = json.Marshal(d); err != nil {
		return nil, "", err
	}
	d.Version = fmt.Sprintf("%.10x", sha256.Sum256(text))
	text, err = json.Marshal(d)
	return text, d.Version, err
}

// words reads the lists back from the set's JSON, which alone has every period's and every filter's wording of each option.
func (s Source) words(set []byte) (*typeahead.Words, error) {
	var written struct {
		Questions []struct {
			Number string
			List   *int
		}
		Lists [][]questions.Option
	}
	if err := json.Unmarshal(set, &written); err != nil {
		return nil, err
	}
	words := s.OwnWords.Words()
	for _, listed := range written.Questions {
		question := s.Set.ByNumber(listed.Number)
		switch {
		case question == nil: // a row's unnumbered item, which has no list
		case question.Kind == questions.KindService:
			words.Add(question, optionsOf(s.Services))
		case question.Kind == questions.KindStation:
			words.Add(question, optionsOf(s.Stations))
		case listed.List != nil && form.IsSearched(question, written.Lists[*listed.List]):
			words.Add(question, written.Lists[*listed.List])
		}
	}
	return words, nil
}

func optionsOf(entries []Entry) []questions.Option {
	options := make([]questions.Option, len(entries))
	for i, e := range entries {
		options[i] = questions.Option{Code: e.Code, Label: e.Label}
	}
	return options
}
