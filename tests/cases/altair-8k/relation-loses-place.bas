10 A$="AB":B$="A":C$="B":D$(1)="B"
20 PRINT B$+C$=A$;A$=(B$+C$);A$=B$+D$(1)
30 IF A$=B$+C$ THEN PRINT "NOT REACHED"
