"""Trading outside the book: requests for quote, xRolling on stocks, and prearranged trades."""
