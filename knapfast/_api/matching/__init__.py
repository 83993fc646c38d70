"""The search behind `match`: `ledger` goes through the sizes of a match, and `join` lists one."""
