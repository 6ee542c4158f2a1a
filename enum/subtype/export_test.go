package subtype

// ShortLived returns the strategy with an inquiry that is replaced after every turn.
func ShortLived() Strategy { return Strategy{life: 1} }
