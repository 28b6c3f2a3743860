//! An Altair 8800 for basicc: the 8080, its boards, an assembler and a monitor.
