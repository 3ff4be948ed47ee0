using System.Globalization;
using System.Runtime.Serialization.Json;
using System.Text;
using System.Xml;

namespace Fluidics.Files;

/// <summary>One flat JSON object on one line, as traces and journals hold them.</summary>
internal static class JsonLine
{
    /// <summary>Writes the fields in order, in ASCII, leaving out those that are null.</summary>
    public static string Format(params (string Name, object? Value)[] fields)
    {
        var line = new StringBuilder("{");
        foreach (var (name, value) in fields.Where(field => field.Value is not null))
        {
            line.Append(line.Length > 1 ? "," : "")
                .Append(Quote(name))
                .Append(':')
                .Append(
                    value switch
                    {
                        bool flag => flag ? "true" : "false",
                        int or long or double or decimal => Convert.ToString(value, CultureInfo.InvariantCulture),
                        DateTimeOffset time => Quote(time.ToString("o", CultureInfo.InvariantCulture)),
                        DateTime time => Quote(time.ToString("o", CultureInfo.InvariantCulture)),
                        _ => Quote(value!.ToString()),
                    }
                );
        }

        return line.Append('}').ToString();
    }

    /// <summary>The fields as text, or null when the line is not a whole object.</summary>
    public static Dictionary<string, string>? Parse(string line)
    {
        // The reader forgives a missing closing brace, which is just what a cut line has.
        if (line.Trim() is not ['{', .., '}'])
        {
            return null;
        }

        try
        {
            using var reader = JsonReaderWriterFactory.CreateJsonReader(
                Encoding.UTF8.GetBytes(line),
                new XmlDictionaryReaderQuotas { MaxStringContentLength = int.MaxValue }
            );
            var fields = new Dictionary<string, string>(StringComparer.OrdinalIgnoreCase);
            reader.ReadStartElement();
            while (reader.IsStartElement())
            {
                var (name, type) = (reader.LocalName, reader.GetAttribute("type"));
                if (type is "null" or "object" or "array")
                {
                    reader.Skip();
                }
                else
                {
                    fields[name] = reader.ReadElementContentAsString();
                }
            }

            // What follows the object must be whole too.
            while (reader.Read()) { }

            return fields;
        }
        catch (Exception error) when (error is XmlException or FormatException)
        {
            return null;
        }
    }

    private static string Quote(string text)
    {
        var quoted = new StringBuilder("\"");
        foreach (var c in text)
        {
            _ = c switch
            {
                '"' or '\\' => quoted.Append('\\').Append(c),
                < ' ' or > '~' => quoted.Append("\\u").Append(Numbers.Format(c, "x4")),
                _ => quoted.Append(c),
            };
        }

        return quoted.Append('"').ToString();
    }
}
