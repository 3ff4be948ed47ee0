using System.Collections.ObjectModel;
using System.Globalization;

namespace Fluidics;

/// <summary>A read-only list that prints its items, so that it survives a CSV cell.</summary>
public class ValueList<T> : ReadOnlyCollection<T>
{
    internal ValueList(IEnumerable<T> items)
        : base(items.ToArray()) { }

    public override string ToString() =>
        string.Join(", ", this.Select(item => Convert.ToString(item, CultureInfo.InvariantCulture)));
}
