# Both bounds at one moment of a search, in m^2.

float64 seconds
float64 upper_bound
float64 lower_bound
