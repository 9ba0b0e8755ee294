package exchange

import (
	"bufio"
	"context"
	"errors"
	"io"
	"slices"
	"time"

	"example.com/irs/internal/exchange/mapping"
	"example.com/irs/internal/fault"
	"example.com/irs/internal/identity"
	"example.com/irs/internal/incident"
	"example.com/irs/internal/incidents"
	"example.com/irs/internal/irsxml"
	"example.com/irs/internal/nfirs/crosswalk"
	"example.com/irs/internal/selection"
	"example.com/irs/internal/sheet"
	"example.com/irs/questions"
)

// Format is a kind of download.
type Format struct {
	Name, Title, About   string
	Extension, MediaType string
	// HasLabels is true if it can hold labels in place of codes.
	HasLabels bool
	// HasColumns is true if an Export can choose its Columns.
	HasColumns bool
	// NeedsDepartment is true if an Export must give State and FDID.
	NeedsDepartment bool

	start func(w io.Writer, job Export) (writer, error)
}

// writer writes one file. release is called at the end whether or not it was finished.
type writer interface {
	write(in *incidents.Exported) error
	finish() error
	release()
}

const workbookFormat = "xlsx"

// Formats lists the kinds of download.
var Formats = []Format{
	{
		Name: workbookFormat, Title: "Excel workbook", HasLabels: true, HasColumns: true,
		About:     "A sheet of incidents, one for each of vehicles, victims and the other lists, and the data dictionary.",
		Extension: ".xlsx", MediaType: "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
		start: func(w io.Writer, job Export) (writer, error) {
			return newTidyWriter(sheet.NewWorkbook(w), cellWriter{sets: job.sets, chosen: job.chosen, services: job.services, labels: job.Labels, clockTimes: true}, job.Shortfall)
		},
	},
	{
		Name: "tidy", Title: "Zip of CSV files", HasLabels: true, HasColumns: true,
		About:     "The same tables as the workbook, with no limit on rows. For R, Python and Power BI.",
		Extension: ".zip", MediaType: "application/zip",
		start: func(w io.Writer, job Export) (writer, error) {
			return newTidyWriter(sheet.NewZipOfCSV(w, job.started), cellWriter{sets: job.sets, chosen: job.chosen, services: job.services, labels: job.Labels, clockTimes: job.Labels}, nil)
		},
	},
	{
		Name: "csv", Title: "One CSV file", HasLabels: true, HasColumns: true,
		About:     "A row for each incident that holds everything.",
		Extension: ".csv", MediaType: "text/csv; charset=utf-8",
		start: func(w io.Writer, job Export) (writer, error) {
			return newCSVWriter(w, cellWriter{sets: job.sets, chosen: job.chosen, services: job.services, labels: job.Labels, clockTimes: job.Labels})
		},
	},
	parquetFormat,
	geoJSONFormat,
	{
		Name: "jsonl", Title: "JSON Lines",
		About:     "A line for each incident, as the API has it.",
		Extension: ".jsonl", MediaType: "application/jsonl",
		start: func(w io.Writer, _ Export) (writer, error) { return &linesWriter{out: w}, nil },
	},
	{
		Name: XMLFormat, Title: "Official XML",
		About:     "The Home Office's format. It leaves out an incident that is too incomplete for it, and says how many first. Without names, it is only for reading.",
		Extension: ".xml", MediaType: "application/xml",
		start: func(w io.Writer, job Export) (writer, error) {
			return &xmlWriter{irsxml.NewWriter(w, job.WithNames), job.Shortfall}, nil
		},
	},
	nfirsFormat,
}

// FormatNamed returns the format with the name.
func FormatNamed(name string) (Format, bool) {
	i := slices.IndexFunc(Formats, func(f Format) bool { return f.Name == name })
	if i < 0 {
		return Format{}, false
	}
	return Formats[i], true
}

// Export says what to write, and how.
type Export struct {
	Format    Format
	Filter    selection.Selection
	Order     Order
	WithNames bool
	Labels    bool
	// Columns has the keys of the columns to write, such as 3.2, status or victims. With none, all are written.
	Columns []string
	// SaveFile, if set, takes each of Parquet's files, in place of a zip of them.
	SaveFile func(name string, write func(io.Writer) error) error
	// Sender is who an NFIRS file is sent as.
	crosswalk.Sender
	// Shortfall, if set, hears of each incident that the format could hold only in part, or not at all.
	Shortfall func(in *incidents.Exported, message string)

	started time.Time
	// sets has the added questions that there are columns for.
	sets     []*questions.Set
	chosen   chosenColumns
	services map[string]string
}

// Check refuses an export that could not be finished, before any of it is written.
func (x *Exchange) Check(ctx context.Context, actor identity.Actor, job Export) error {
	if job.WithNames && !incident.MaySeeNames(actor) {
		return fault.New(fault.Forbidden, "Your account cannot download casualties' names.")
	}
	if job.WithNames && job.Format.Name == ParquetFormat {
		return fault.InField("format", "Parquet never holds names. Ask for it without them, or choose another format.")
	}
	if err := errors.Join(checkDepartment(job), x.requireService(ctx, job.Filter.Service), x.requireService(ctx, job.Filter.Territory)); err != nil {
		return err
	}
	job, err := x.withColumns(ctx, actor, job)
	if err == nil && job.Format.Name == ParquetFormat {
		_, err = x.parquetTables(ctx, job)
	}
	if err != nil || job.Format.Name != workbookFormat {
		return err
	}
	count, err := x.register.Count(ctx, actor, job.Filter, sheet.MaxWorkbookRows)
	if err != nil {
		return err
	}
	if count < sheet.MaxWorkbookRows && count*questions.MaxRows >= sheet.MaxWorkbookRows {
		if count, err = x.db.Replica().LongestGroup(ctx, incident.VisibleTo(actor), job.Filter); err != nil {
			return err
		}
	}
	if count >= sheet.MaxWorkbookRows {
		return fault.New(fault.TooLarge, "A worksheet holds 1,048,576 rows at most, and these incidents need more. Choose a shorter period, or CSV.")
	}
	return nil
}

func (x *Exchange) export(ctx context.Context, actor identity.Actor, job Export, w io.Writer) (count int, err error) {
	isHeard := job.Shortfall != nil
	if job.started = x.now(); !isHeard {
		job.Shortfall = func(*incidents.Exported, string) {}
	}
	if job.Labels {
		if job.services, err = x.db.ServiceNames(ctx); err != nil {
			return 0, err
		}
	}
	if job, err = x.withColumns(ctx, actor, job); err != nil {
		return 0, err
	}
	buffer := bufio.NewWriterSize(w, 64<<10)
	var out writer
	if job.Format.Name == ParquetFormat { // the one format that reads the database for itself
		out, err = x.newParquetWriter(ctx, incident.VisibleTo(actor), job, buffer)
	} else {
		out, err = job.Format.start(buffer, job)
	}
	if err != nil {
		return 0, err
	}
	defer out.release()
	for in, err := range x.register.EachInOrder(ctx, actor, job.Filter, incident.Names(job.WithNames), job.Order.stored()) {
		switch {
		case err != nil:
		case in.Unreadable && isHeard:
			job.Shortfall(in, "left out, because "+whyUnreadable)
		case in.Unreadable:
			err = nameUnreadable(out, in, job.chosen)
		default:
			err = out.write(in)
			count++
		}
		if err != nil {
			return count, err
		}
	}
	if err := out.finish(); err != nil {
		return count, err
	}
	return count, buffer.Flush()
}

const whyUnreadable = "it is damaged in the database and cannot be read"

// nameUnreadable says in the file itself that an incident's answers are missing, for a download that has no other way to.
func nameUnreadable(out writer, in *incidents.Exported, chosen chosenColumns) error {
	switch out := out.(type) {
	case *xmlWriter:
		return out.out.Comment("Incident " + in.Service + " " + in.Number + " is left out, because " + whyUnreadable)
	case *nfirsWriter:
		return nil // a transfer file has no place for a remark, so the page says it first: see Try
	case *parquetWriter:
		out.leftOut.WriteString("Incident " + in.Service + " " + in.Number + " is left out, because " + whyUnreadable + ".\r\n")
		return nil
	}
	const remark = "This incident's answers are left out, because " + whyUnreadable + ". Tell your administrator."
	if in.Document.Record.Notes.General = remark; !chosen.has(mapping.Target{Field: mapping.GeneralNote}) {
		in.Document.Record.Set(questions.IncidentNumber.Path(), in.Number+": "+remark, questions.Prepopulated)
	}
	return out.write(in)
}

type linesWriter struct {
	out  io.Writer
	line []byte
}

func (w *linesWriter) write(in *incidents.Exported) error {
	w.line = append(in.Document.AppendJSON(w.line[:0]), '\n')
	_, err := w.out.Write(w.line)
	return err
}

func (*linesWriter) finish() error { return nil }
func (*linesWriter) release()      {}

type xmlWriter struct {
	out       *irsxml.Writer
	shortfall func(*incidents.Exported, string)
}

func (w *xmlWriter) write(in *incidents.Exported) error {
	lacks, err := w.out.Write(officialIncident(in))
	if incomplete, ok := errors.AsType[*irsxml.IncompleteError](err); ok {
		w.shortfall(in, "left out, because "+incomplete.Error())
		return w.out.Comment("Incident " + in.Service + " " + in.Number + " is left out, because " + incomplete.Error())
	}
	if lacks != "" {
		w.shortfall(in, "written without what was found on attendance, which the official XML cannot hold until it has "+lacks)
	}
	return err
}

func (w *xmlWriter) finish() error { return w.out.Close() }
func (*xmlWriter) release()        {}
