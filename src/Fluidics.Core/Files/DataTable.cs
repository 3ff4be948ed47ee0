using System.Collections;

namespace Fluidics.Files;

/// <param name="Place">Where the key stands.</param>
internal sealed record DataEntry(string Key, DataValue Value, DataPlace Place);

/// <summary>A hashtable that keeps its order. Letter case does not matter in keys.</summary>
internal sealed class DataTable : DataValue, IEnumerable<DataEntry>
{
    private readonly List<DataEntry> _entries = [];
    private readonly Dictionary<string, DataEntry> _byKey = new(StringComparer.OrdinalIgnoreCase);

    public int Count => _entries.Count;

    /// <summary>Null for a key that is missing or <c>$null</c>.</summary>
    public DataValue? this[string key] =>
        Find(key)?.Value is { } value and not DataScalar { Kind: DataKind.Null } ? value : null;

    public DataEntry? Find(string key) => _byKey.TryGetValue(key, out var entry) ? entry : null;

    /// <summary>Adds a key, unless its value is null.</summary>
    public void Add(string key, DataValue? value)
    {
        if (value is not null)
        {
            Add(new DataEntry(key, value, value.Place));
        }
    }

    public void Add(DataEntry entry)
    {
        _byKey.Add(entry.Key, entry);
        _entries.Add(entry);
    }

    /// <summary>A copy in which the key has this value, or is gone if that is null.</summary>
    public DataTable With(string key, DataValue? value)
    {
        var copy = new DataTable();
        foreach (var entry in _entries)
        {
            copy.Add(entry.Key, _byKey.Comparer.Equals(entry.Key, key) ? value : entry.Value);
        }

        copy.Add(key, Find(key) is null ? value : null);
        return copy;
    }

    /// <summary>As above, for a key further down. Tables on the way are made where they are missing.</summary>
    public DataTable With(IReadOnlyList<string> keys, DataValue? value) =>
        With(keys[0], keys.Count == 1 ? value : (this[keys[0]] as DataTable ?? []).With([.. keys.Skip(1)], value));

    public IEnumerator<DataEntry> GetEnumerator() => _entries.GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
