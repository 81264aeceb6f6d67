"""The seals: herds, cohorts and regions, and the ledger of what befalls them."""
