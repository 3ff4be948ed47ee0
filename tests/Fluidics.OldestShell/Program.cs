// This is the call that pwsh itself makes.
return Microsoft.PowerShell.UnmanagedPSEntry.Start(args, args.Length);
