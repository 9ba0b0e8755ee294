package web

// routes lists every area of the site. Each registers its own addresses in its own file.
func (s *Server) routes() {
	s.healthRoutes()
	s.assetRoutes()
	s.signInRoutes()
	s.accountRoutes()
	s.adminRoutes()
	s.newsRoutes()
	s.helpRoutes()
	s.homeRoutes()
	s.incidentRoutes()
}
