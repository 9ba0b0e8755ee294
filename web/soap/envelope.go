package soap

import (
	"fmt"
	"net/http"
	"strconv"

	"example.com/irs/internal/irsxml"
	"example.com/irs/internal/xmltree"
)

const (
	envelopeSpace = "http://schemas.xmlsoap.org/soap/envelope/"
	securitySpace = "http://docs.oasis-open.org/wss/2004/01/oasis-200401-wss-wssecurity-secext-1.0.xsd"
	trustSpace    = "http://schemas.xmlsoap.org/ws/2005/02/trust"
	contentType   = "text/xml; charset=utf-8"
)

// request is an opened envelope.
type request struct {
	security *xmltree.Element // nil if there is no such header
	message  *xmltree.Element
}

func openEnvelope(root *xmltree.Element) (request, error) {
	if root.Name.Local != "Envelope" {
		return request{}, fatal(schemaBroken, "Send the message inside a SOAP 1.1 Envelope, not as "+root.Name.Local+" alone")
	}
	if root.Name.Space != envelopeSpace {
		return request{}, &soapFault{number: schemaBroken, blame: "VersionMismatch",
			reason: "This service speaks SOAP 1.1, whose Envelope is in the namespace " + envelopeSpace}
	}
	seen := map[string]bool{}
	for _, part := range root.Children {
		name := part.Name.Local
		if part.Name.Space != envelopeSpace || name != "Header" && name != "Body" || seen[name] {
			return request{}, fatal(schemaBroken, "An Envelope holds one Header and one Body, and not this "+name)
		}
		seen[name] = true
	}
	body := root.Find("Body")
	if body == nil || len(body.Children) != 1 {
		return request{}, fatal(schemaBroken, "The Body must hold exactly one request")
	}
	return request{security: root.Find("Header", "Security"), message: body.Children[0]}, mustUnderstand(root.Find("Header"))
}

func mustUnderstand(header *xmltree.Element) error {
	if header == nil {
		return nil
	}
	for _, h := range header.Children {
		for _, a := range h.Attrs {
			if a.Name.Space == envelopeSpace && a.Name.Local == "mustUnderstand" && a.Value == "1" && h.Name.Local != "Security" {
				return &soapFault{number: schemaBroken, blame: "MustUnderstand", reason: "This service does not use the header " + h.Name.Local}
			}
		}
	}
	return nil
}

// token reads the session token, which the official guide shows both in a Token element and bare.
func (r request) token() string { return tokenIn(r.security.Find("SecurityToken"), r.security) }

func tokenIn(places ...*xmltree.Element) string {
	for _, e := range places {
		if t := e.Value("Token") + e.Value(); t != "" {
			return t
		}
	}
	return ""
}

// envelope wraps a reply. It carries the caller's token back, if there is one.
func envelope(token string, message *xmltree.Element) []byte {
	var header *xmltree.Element
	if token != "" {
		security := xmltree.New(securitySpace, "Security", xmltree.New(securitySpace, "SecurityToken", xmltree.Leaf(securitySpace, "Token", token)))
		header = xmltree.New(envelopeSpace, "Header", security)
	}
	root := xmltree.New(envelopeSpace, "Envelope", header, xmltree.New(envelopeSpace, "Body", message))
	return root.Declare(xmltree.Prefix{Name: "soap", Space: envelopeSpace}).Append([]byte(xmltree.Declaration), 0)
}

// soapFault is a fatal error: the request was not looked at any further.
type soapFault struct {
	number int
	reason string
	blame  string // the SOAP faultcode
	status int    // of HTTP, if not the 500 that SOAP 1.1 gives a fault
}

func fatal(number int, reason string) *soapFault {
	return &soapFault{number: number, reason: reason, blame: "Client"}
}

func (f *soapFault) Error() string { return fmt.Sprintf("%d: %s", f.number, f.reason) }

func (f *soapFault) httpStatus() int {
	if f.status != 0 {
		return f.status
	}
	return http.StatusInternalServerError
}

func (f *soapFault) element() *xmltree.Element {
	return xmltree.New(envelopeSpace, "Fault",
		xmltree.Leaf("", "faultcode", "soap:"+f.blame),
		xmltree.Leaf("", "faultstring", f.reason),
		xmltree.New("", "detail", xmltree.New("", "SoapExceptionDetail",
			xmltree.Leaf("", "ErrorCode", strconv.Itoa(f.number)),
			xmltree.Leaf("", "Description", f.reason),
		)),
	)
}

func checkVersion(message *xmltree.Element) error {
	if v := message.Attr("SchemaVersion"); v != irsxml.SchemaVersion {
		return fatal(unknownSchemaVersion, fmt.Sprintf("SchemaVersion must be %q, not %.20q", irsxml.SchemaVersion, v))
	}
	return nil
}
