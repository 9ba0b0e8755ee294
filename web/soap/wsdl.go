package soap

import (
	"example.com/irs/internal/irsxml"
	"example.com/irs/internal/xmltree"
)

const (
	wsdlSpace    = "http://schemas.xmlsoap.org/wsdl/"
	bindingSpace = "http://schemas.xmlsoap.org/wsdl/soap/"
)

type operation struct{ name, request, response, purpose string }

// ports have the official names, so that a client generated from either description has the same shape.
var ports = []struct {
	name       string
	operations []operation
}{
	{"Logon", []operation{
		{"SecurityRequest", "wst:RequestSecurityToken", "wst:RequestSecurityTokenResponse", "Swaps a name and password for a token, or cancels a token."},
	}},
	{"Enquiry", []operation{
		{"GetIncident", "irs:GetIncidentDetailsRequest", "irs:GetIncidentDetailsResponse", "Returns one incident in full."},
		{"SearchIncidents", "irs:SearchIncidentsRequest", "irs:SearchIncidentsResponse", "Returns a page of incident summaries."},
	}},
	{"Registration", []operation{
		{"InsertIncident", "irs:InsertIncidentDetailsRequest", "irs:InsertIncidentDetailsResponse", "Checks and stores a new incident."},
		{"AmendIncident", "irs:AmendIncidentDetailsRequest", "irs:AmendIncidentDetailsResponse", "Checks and stores a new copy of an incident."},
	}},
}

func wsdl(name string, children ...*xmltree.Element) *xmltree.Element {
	return xmltree.New(wsdlSpace, name, children...)
}

// describe writes a WSDL that needs no other file, for the service at address.
func describe(address string) []byte {
	root := wsdl("definitions", wsdl("types", append(irsxml.Schemas(), securitySchema(), trustSchema())...)).
		With("name", "FRSIncident-Services").With("targetNamespace", irsxml.Namespace).
		Declare(
			xmltree.Prefix{Name: "wsdl", Space: wsdlSpace}, xmltree.Prefix{Name: "soap", Space: bindingSpace},
			xmltree.Prefix{Name: "xs", Space: irsxml.SchemaSpace}, xmltree.Prefix{Name: "irs", Space: irsxml.Namespace},
			xmltree.Prefix{Name: "wsse", Space: securitySpace}, xmltree.Prefix{Name: "wst", Space: trustSpace},
		)
	root.Add(wsdl("message", wsdl("part").With("name", "Security").With("element", "wsse:Security")).With("name", "Security"))
	var portTypes, bindings []*xmltree.Element
	service := wsdl("service").With("name", "FRSIncidentService")
	for _, p := range ports {
		portType := wsdl("portType").With("name", p.name+"Port")
		binding := wsdl("binding",
			xmltree.New(bindingSpace, "binding").With("style", "document").With("transport", "http://schemas.xmlsoap.org/soap/http"),
		).With("name", p.name+"Binding").With("type", "irs:"+p.name+"Port")
		for _, op := range p.operations {
			root.Add(wsdlMessage(op.name+"Input", op.request), wsdlMessage(op.name+"Output", op.response))
			portType.Add(wsdl("operation",
				xmltree.Leaf(wsdlSpace, "documentation", op.purpose),
				wsdl("input").With("message", "irs:"+op.name+"Input"),
				wsdl("output").With("message", "irs:"+op.name+"Output"),
			).With("name", op.name))
			binding.Add(wsdl("operation",
				xmltree.New(bindingSpace, "operation").With("soapAction", op.name).With("style", "document"),
				literal("input"), literal("output"),
			).With("name", op.name))
		}
		portTypes, bindings = append(portTypes, portType), append(bindings, binding)
		service.Add(wsdl("port", xmltree.New(bindingSpace, "address").With("location", address)).
			With("name", p.name).With("binding", "irs:"+p.name+"Binding"))
	}
	root.Add(portTypes...)
	root.Add(bindings...)
	root.Add(service)
	return root.Append([]byte(xmltree.Declaration), 0)
}

func wsdlMessage(name, element string) *xmltree.Element {
	return wsdl("message", wsdl("part").With("name", "body").With("element", element)).With("name", name)
}

func literal(direction string) *xmltree.Element {
	return wsdl(direction,
		xmltree.New(bindingSpace, "body").With("use", "literal"),
		xmltree.New(bindingSpace, "header").With("message", "irs:Security").With("part", "Security").With("use", "literal"),
	)
}

func securitySchema() *xmltree.Element {
	return schema(securitySpace, holding("Security",
		optional(holding("UsernameToken", textElement("Username"), textElement("Password"))),
		optional(holding("SecurityToken", textElement("Token"))),
	))
}

func trustSchema() *xmltree.Element {
	return schema(trustSpace,
		holding("RequestSecurityToken", textElement("RequestType"), optional(holding("CancelTarget", textElement("Token")))),
		holding("RequestSecurityTokenResponse",
			optional(holding("RequestedSecurityToken", textElement("Token"))),
			optional(holding("RequestedTokenCancelled")),
		),
	)
}

func xs(name string, children ...*xmltree.Element) *xmltree.Element {
	return xmltree.New(irsxml.SchemaSpace, name, children...)
}

func schema(space string, elements ...*xmltree.Element) *xmltree.Element {
	return xs("schema", elements...).With("targetNamespace", space).With("elementFormDefault", "qualified")
}

func holding(name string, elements ...*xmltree.Element) *xmltree.Element {
	return xs("element", xs("complexType", xs("sequence", elements...))).With("name", name)
}

func textElement(name string) *xmltree.Element {
	return xs("element").With("name", name).With("type", "xs:string")
}

func optional(e *xmltree.Element) *xmltree.Element { return e.With("minOccurs", "0") }
