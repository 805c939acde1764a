-- Finder sends an open-file event instead of arguments, and the window toolkit does not pass that event on.
-- This applet takes the event and starts the window with the files as its arguments.

on showWindow(arguments)
	set inner to POSIX path of (path to me) & "Contents/Helpers/Cutline.app"
	do shell script "open -n " & quoted form of inner & " --args" & arguments
end showWindow

on run
	showWindow("")
end run

on open chosen
	set arguments to ""
	repeat with one in chosen
		set arguments to arguments & " " & quoted form of POSIX path of one
	end repeat
	showWindow(arguments)
end open
