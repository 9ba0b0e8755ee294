package retention

import (
	"archive/zip"
	"context"
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"example.com/irs/internal/fault"
	"example.com/irs/internal/identity"
	"example.com/irs/internal/incident"
	"example.com/irs/internal/privacy"
	"example.com/irs/internal/store"
	q "example.com/irs/questions"
	"example.com/irs/rules"
)

// mostFound bounds a search. A name or an address that is in more incidents than this is too vague to answer a request with.
const mostFound = 2000

var errTooVague = fault.InField(privacy.WordsField, "Give more of the name or address: more than %d incidents mention this", mostFound)

// Search finds every incident of the actor's service that mentions a name or an address, and keeps the list for the QA team.
func (k *Keeper) Search(ctx context.Context, actor identity.Actor, words, reference string) (privacy.Request, error) {
	const longestReference = 50
	request := privacy.Request{Reference: strings.Join(strings.Fields(q.CleanText(reference)), " "), At: k.now(), Actor: actor.Name}
	if err := require(actor, actor.Service, rules.Admin); err != nil {
		return request, err
	}
	subject, err := privacy.ParseSubject(words)
	switch {
	case err != nil:
		return request, err
	case utf8.RuneCountInString(request.Reference) > longestReference:
		return request, fault.InField(privacy.ReferenceField, "Shorten the reference to %d characters or fewer", longestReference)
	case subject.SharesWordWith(request.Reference):
		return request, fault.InField(privacy.ReferenceField, "Enter a reference that does not hold the name or address: it is kept, and they are not")
	}
	mentions, err := k.mentionsOf(store.Patiently(ctx), actor.Service, subject)
	if err != nil {
		return request, err
	}
	request.Found = len(mentions)
	return request, k.db.Transact(ctx, func(tx *store.Store) error {
		if err := tx.AddSubjectRequest(ctx, actor.Service, &request, mentions); err != nil {
			return err
		}
		what := fmt.Sprintf("Searched for a person or an address (subject access request %d)", request.ID)
		if err := k.logDownload(ctx, tx, actor, what, request.Found); err != nil {
			return err
		}
		return k.log(ctx, tx, actor, actor.Service, "%s, and found %s", what, privacy.Count(request.Found, "incident"))
	})
}

func (k *Keeper) logDownload(ctx context.Context, tx *store.Store, actor identity.Actor, what string, incidents int) error {
	d := privacy.DownloadBy(actor, k.now(), what)
	d.Incidents = &incidents
	_, err := tx.LogDownload(ctx, d)
	return err
}

func (k *Keeper) mentionsOf(ctx context.Context, service string, subject privacy.Subject) (mentions []privacy.Mention, err error) {
	candidates, err := k.db.Replica().IncidentsMatching(ctx, service, subject.Patterns())
	if err != nil {
		return nil, err
	}
	for ids := range slices.Chunk(candidates, batchSize) {
		held, err := k.db.Replica().Held(ctx, service, ids)
		if err != nil {
			return nil, err
		}
		for _, h := range held {
			places := []string{"answers that are damaged"}
			if !h.Unreadable {
				places = subject.PlacesIn(h)
			}
			if len(places) > 0 {
				mentions = append(mentions, privacy.Mention{IncidentID: h.ID, Places: strings.Join(places, ", ")})
			}
		}
		if len(mentions) > mostFound {
			return nil, errTooVague
		}
	}
	return mentions, nil
}

// Requests returns part of the searches that the actor's service has made, the latest first.
func (k *Keeper) Requests(ctx context.Context, actor identity.Actor, limit, offset int) ([]privacy.Request, error) {
	if err := require(actor, actor.Service, rules.Admin, rules.QA); err != nil {
		return nil, err
	}
	return k.db.SubjectRequests(ctx, actor.Service, limit, offset)
}

// Request returns one of them, and what it found.
func (k *Keeper) Request(ctx context.Context, actor identity.Actor, id int64) (privacy.Request, []privacy.Mention, error) {
	if err := require(actor, actor.Service, rules.Admin, rules.QA); err != nil {
		return privacy.Request{}, nil, err
	}
	return k.db.SubjectRequest(ctx, actor.Service, id)
}

// Download logs, and then writes as a zip, all that is held about the chosen incidents of a request.
func (k *Keeper) Download(ctx context.Context, actor identity.Actor, id int64, chosen []int64, w io.Writer) error {
	if err := require(actor, actor.Service, rules.QA); err != nil {
		return err
	}
	_, mentions, err := k.Request(ctx, actor, id)
	if err != nil {
		return err
	}
	var (
		ids       []int64
		summaries []*incident.Summary
	)
	for _, m := range mentions {
		if slices.Contains(chosen, m.IncidentID) {
			ids, summaries = append(ids, m.IncidentID), append(summaries, &incident.Summary{Key: m.Key, ID: m.IncidentID})
		}
	}
	if len(ids) == 0 {
		return fault.InField(privacy.IncidentsField, "Select the incidents to download")
	}
	err = k.db.Transact(ctx, func(tx *store.Store) error {
		access := incident.NameAccess{Stamp: privacy.DownloadBy(actor, k.now(), "").Stamp, Action: incident.NamesDownloaded}
		if err := tx.LogNameAccess(ctx, access, summaries...); err != nil {
			return err
		}
		if err := tx.MarkSubjectRequestDownloaded(ctx, id, k.now()); err != nil {
			return err
		}
		what := fmt.Sprintf("Downloaded what is held (subject access request %d)", id)
		if err := k.logDownload(ctx, tx, actor, what, len(ids)); err != nil {
			return err
		}
		return k.log(ctx, tx, actor, actor.Service, "%s about %s", what, privacy.Count(len(ids), "incident"))
	})
	if err != nil {
		return err
	}
	archive := zip.NewWriter(w)
	for batch := range slices.Chunk(ids, batchSize) {
		held, err := k.db.Held(ctx, actor.Service, batch)
		for i := 0; i < len(held) && err == nil; i++ {
			err = k.addToArchive(ctx, actor, archive, held[i])
		}
		if err != nil {
			return err
		}
	}
	return archive.Close()
}

// addToArchive gives an incident a folder. The QA team of the service that attended may read all of it, so nothing is withheld.
func (k *Keeper) addToArchive(ctx context.Context, actor identity.Actor, archive *zip.Writer, h privacy.Held) error {
	add := func(name string, write func(io.Writer) error) error {
		folder := fmt.Sprintf("%s_%d/", fileName(h.Number), h.ID) // two numbers can make the same name
		file, err := archive.CreateHeader(&zip.FileHeader{Name: folder + name, Method: zip.Deflate, Modified: k.now()})
		if err != nil {
			return err
		}
		return write(file)
	}
	text := func(content string) func(io.Writer) error {
		return func(w io.Writer) error { _, err := io.WriteString(w, content); return err }
	}
	if h.Unreadable {
		return add("incident.txt", text("The stored answers of incident "+h.Number+" are damaged, and cannot be read.\n"))
	}
	if err := add("incident.txt", text(h.Text())); err != nil {
		return err
	}
	if err := add("incident.json", text(string(h.DocumentOf(h.Effective).AppendJSON(nil))+"\n")); err != nil {
		return err
	}
	files, err := k.db.Attachments(ctx, &h.Summary)
	if err != nil {
		return err
	}
	for _, f := range files {
		if err := k.db.LogAttachmentView(ctx, &h.Summary, f.ID, privacy.DownloadBy(actor, k.now(), "").Stamp); err != nil {
			return err
		}
		if err := add(fmt.Sprintf("%d_%s", f.ID, fileName(f.Name)), func(w io.Writer) error { return k.db.CopyAttachment(ctx, w, &h.Summary, f) }); err != nil {
			return err
		}
	}
	return nil
}

// fileName returns text as every system can name a file.
func fileName(text string) string {
	return strings.Trim(strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) || r == '.' {
			return r
		}
		return '-'
	}, text), ".")
}
