10 PRINT "SAVED";7/2
20 REM Kept as typed: é
