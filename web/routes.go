package web

import "example.com/irs/web/soap"

// routes lists every area of the site. Each registers its own addresses in its own file.
func (s *Server) routes() {
	s.healthRoutes()
	soap.Mount(s.echo, s.db, s.accounts, s.now, s.config.PublicURL)
	s.assetRoutes()
	s.signInRoutes()
	s.accountRoutes()
	s.adminRoutes()
	s.retentionRoutes()
	s.noticeRoutes()
	s.newsRoutes()
	s.helpRoutes()
	s.homeRoutes()
	s.apiRoutes()
	s.placeRoutes()
	s.areaRoutes()
	s.findRoutes()
	s.importRoutes()
	s.downloadRoutes()
	s.reportRoutes()
	s.statisticsRoutes()
	s.exploreRoutes()
	s.incidentRoutes()
	s.reviewRoutes()
	s.attachmentRoutes()
	s.offlineRoutes()
}
