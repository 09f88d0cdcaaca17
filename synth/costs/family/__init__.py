"""The join costs of Kirkpatrick's thesis on spectral discontinuity: each is a feature times a distance."""
