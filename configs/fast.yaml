# A narrower search, for about twice the speed
format: 1

pool: 100
candidates: 24
beam: 16
