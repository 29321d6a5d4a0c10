using System.Reflection;
using System.Reflection.Metadata;
using System.Reflection.Metadata.Ecma335;

namespace Quadrat.StartupProfile;

/// <summary>Refers from a new assembly to this process's methods and types (ECMA-335, partition II, 22 and 23.2).</summary>
internal sealed class References(MetadataBuilder metadata)
{
    /// <summary>The runtime's stand-in for any class in generic code. The precompiler gives it its own assembly.</summary>
    private const string AnyClass = "System.__Canon";
    private const string AnyClassAssembly = "System.Private.Canon";

    private readonly Dictionary<string, EntityHandle> _assemblies = [];
    private readonly Dictionary<Type, EntityHandle> _types = [];

    public EntityHandle To(MethodBase method)
    {
        var definition = method.Module.ResolveMethod(method.MetadataToken)!;
        var name = metadata.GetOrAddString(method.Name);
        var member = metadata.AddMemberReference(To(method.DeclaringType!), name, SignatureOf(definition));
        if (!method.IsGenericMethod)
        {
            return member;
        }

        var arguments = method.GetGenericArguments();
        var blob = new BlobBuilder();
        EncodeAll(new BlobEncoder(blob).MethodSpecificationSignature(arguments.Length), arguments);
        return metadata.AddMethodSpecification(member, metadata.GetOrAddBlob(blob));
    }

    private BlobHandle SignatureOf(MethodBase definition)
    {
        var parameters = definition.GetParameters();
        var typeParameters = definition.IsGenericMethod ? definition.GetGenericArguments().Length : 0;
        var blob = new BlobBuilder();
        new BlobEncoder(blob)
            .MethodSignature(genericParameterCount: typeParameters, isInstanceMethod: !definition.IsStatic)
            .Parameters(parameters.Length, out var result, out _);
        if (definition is MethodInfo function)
        {
            EncodeParameter(blob, function.ReturnParameter);
        }
        else
        {
            result.Void();
        }

        foreach (var parameter in parameters)
        {
            EncodeParameter(blob, parameter);
        }

        return metadata.GetOrAddBlob(blob);
    }

    private void EncodeParameter(BlobBuilder blob, ParameterInfo parameter)
    {
        var encoder = new ParameterTypeEncoder(blob);
        foreach (var modifier in parameter.GetRequiredCustomModifiers())
        {
            encoder.CustomModifiers().AddModifier(To(modifier), isOptional: false);
        }

        var type = parameter.ParameterType;
        Encode(encoder.Type(type.IsByRef), type.IsByRef ? type.GetElementType()! : type);
    }

    private void Encode(SignatureTypeEncoder encoder, Type type)
    {
        if (type.IsGenericMethodParameter)
        {
            encoder.GenericMethodTypeParameter(type.GenericParameterPosition);
        }
        else if (type.IsGenericTypeParameter)
        {
            encoder.GenericTypeParameter(type.GenericParameterPosition);
        }
        else if (type.IsSZArray || type.IsPointer)
        {
            Encode(type.IsPointer ? encoder.Pointer() : encoder.SZArray(), type.GetElementType()!);
        }
        else if (type.IsArray || type.IsFunctionPointer)
        {
            // These are rare in generic code. The method is then not found, and so is compiled when it is needed.
            encoder.Object();
        }
        else if (type.IsGenericType)
        {
            var arguments = type.GetGenericArguments();
            var definition = To(type.GetGenericTypeDefinition());
            EncodeAll(encoder.GenericInstantiation(definition, arguments.Length, type.IsValueType), arguments);
        }
        else
        {
            encoder.Type(To(type), type.IsValueType);
        }
    }

    private void EncodeAll(GenericTypeArgumentsEncoder encoder, Type[] arguments)
    {
        foreach (var argument in arguments)
        {
            Encode(encoder.AddArgument(), argument);
        }
    }

    private EntityHandle To(Type type)
    {
        if (!_types.TryGetValue(type, out var handle))
        {
            handle = type.IsConstructedGenericType ? AddInstantiation(type) : AddNamed(type);
            _types[type] = handle;
        }

        return handle;
    }

    private EntityHandle AddInstantiation(Type type)
    {
        var blob = new BlobBuilder();
        Encode(new BlobEncoder(blob).TypeSpecificationSignature(), type);
        return metadata.AddTypeSpecification(metadata.GetOrAddBlob(blob));
    }

    private EntityHandle AddNamed(Type type)
    {
        // Reflection escapes some characters of the names that the compiler makes up.
        var name = metadata.GetOrAddString(TypeName.Unescape(type.Name));
        if (type.DeclaringType is { } outer)
        {
            return metadata.AddTypeReference(To(outer), default, name);
        }

        var assembly = type.FullName == AnyClass ? AnyClassAssembly : type.Assembly.GetName().Name!;
        return metadata.AddTypeReference(ToAssembly(assembly), metadata.GetOrAddString(type.Namespace ?? ""), name);
    }

    private EntityHandle ToAssembly(string name)
    {
        if (!_assemblies.TryGetValue(name, out var handle))
        {
            handle = metadata.AddAssemblyReference(
                metadata.GetOrAddString(name),
                new Version(0, 0, 0, 0),
                default,
                default,
                0,
                default
            );
            _assemblies[name] = handle;
        }

        return handle;
    }
}
