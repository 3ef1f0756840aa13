/** One screen of 80 by 24. */
export const PATTERNS_GUIDE = `Where should shared code live?

                   interface   abstract    default      extension   delegate
                               class       member       method
shares code        no          yes         yes          yes         yes
state              no          yes         static only  no          captured
constructors       no          yes         no           no          passed in
constants          C# 8        yes         yes          yes         no
structs            yes         no          boxed        yes         yes
several parents    yes         one only    yes          yes         yes
variance           in, out     no          in, out      in, out     in, out
can be overridden  must be     yes         yes          no          per object
a member added     breaks all  if virtual  is safe      is safe     breaks new
runtime            any         any         .NET Core 3+ any         any

The shared code needs fields or a constructor   interface-to-abstract
  and is now in default members                 default-to-abstract
A struct, or a class with a base, needs it      interface-to-default
  and it is now in an abstract class            abstract-to-default
Nothing is shared, so a contract is enough      abstract-to-interface
.NET Framework or netstandard2.0 must run it    default-to-interface, or
  once for all, with no overriding              default-to-extension
An implementer wants its own version            extension-to-default
Subclasses exist only to fill in one method     abstract-to-delegate
`;
