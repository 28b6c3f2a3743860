10 PRINT VAL("-5");VAL(" -5");VAL("- 5");VAL("1e2");VAL("")
