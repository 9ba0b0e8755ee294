package web

import "example.com/irs/web/api"

func (s *Server) apiRoutes() {
	(&api.API{Store: s.db, Now: s.now, Accounts: s.accounts, Incidents: s.incidents}).Mount(s.echo)
}
