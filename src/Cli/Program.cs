using System.CommandLine;

var root = new RootCommand("An exact solver for 0/1 integer linear programs.");
return root.Parse(args).Invoke();
