using System.Reflection;

namespace Fluidics;

/// <summary>
/// Lets a lower layer find a type of a higher one without naming it. A family, a simulator model or a port scheme
/// registers itself in its own file: <c>[assembly: Register(typeof(PumpFamily))]</c>.
/// </summary>
[AttributeUsage(AttributeTargets.Assembly, AllowMultiple = true)]
internal sealed class RegisterAttribute(Type type) : Attribute
{
    public Type Type => type;

    /// <summary>Makes one of each registered type that derives from <typeparamref name="T"/>.</summary>
    public static T[] CreateAll<T>()
    {
        var registered = typeof(T).Assembly.GetCustomAttributes<RegisterAttribute>().Select(entry => entry.Type);
        return [.. registered.Where(typeof(T).IsAssignableFrom).Select(found => (T)Activator.CreateInstance(found))];
    }
}
