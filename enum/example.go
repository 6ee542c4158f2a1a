package enum

func (s *search) startExamples(*place) {}
