"""Reports out: engine events as FIX messages, to those who may hear of them."""
