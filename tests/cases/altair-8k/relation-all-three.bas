10 PRINT 1<=>2;"A">=<"B";2> <1:PRINT 1<<2
