# Writes data/house_votes.rda from the Python package's copy. Run it from the folder R/.
members <- utils::read.csv(
  "../python/coblock/datasets/house-votes-84.csv",
  row.names = "member", na.strings = "", stringsAsFactors = TRUE
)
votes <- members[names(members) != "party"]
y <- votes
y[] <- lapply(votes, function(vote) as.integer(vote %in% "y"))
house_votes <- list(votes = votes, party = members$party, y = y)
save(house_votes, file = "data/house_votes.rda", compress = "bzip2", version = 2)
