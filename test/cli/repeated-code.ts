/** A method of twelve lines of code. Two with different names share none. */
export const method = (
  name: string,
  modifiers = "public",
): string => `    ${modifiers} int ${name}(int[] values)
    {
        var total = ${name.length};
        foreach (var value in values)
        {
            if (value < ${name.length}) continue;
            total += value;
            System.Console.WriteLine("${name} adds " + value);
            if (total > ${name.length}00) break;
        }
        total *= ${name.length};
        System.Console.WriteLine("${name} gives " + total);
        System.Console.Out.Flush();
        System.Console.WriteLine("${name} is done");
        return total;
    }
`;

export const type = (header: string, ...members: string[]): string =>
  `namespace App;\n\npublic ${header}\n{\n${members.join("\n")}}\n`;
