using System.Reflection;
using System.Reflection.Metadata;
using System.Reflection.Metadata.Ecma335;
using System.Reflection.PortableExecutable;

namespace Quadrat.StartupProfile;

/// <summary>
/// A MIBC profile, which tells the precompiler (crossgen2) to compile the methods in it. A profile is an assembly whose
/// function <c>AssemblyDictionary</c> names groups, each of them a function that loads the token of every method in the group.
/// Methods are known by name, so a profile serves every platform, and one that is not found is passed over.
/// </summary>
internal sealed class ProfileFile
{
    /// <summary>A group is read if the assemblies that its name lists are being compiled, as this one always is.</summary>
    private const string GroupName = "System.Private.CoreLib;";

    private readonly MetadataBuilder _metadata = new();
    private readonly BlobBuilder _code = new();

    public ProfileFile(IEnumerable<MethodBase> methods)
    {
        var name = _metadata.GetOrAddString("Profile");
        _metadata.AddModule(0, name, _metadata.GetOrAddGuid(Guid.Empty), default, default);
        _metadata.AddAssembly(name, new Version(1, 0, 0, 0), default, default, 0, AssemblyHashAlgorithm.None);

        var references = new References(_metadata);
        var groupCode = new InstructionEncoder(new BlobBuilder());
        foreach (var method in methods)
        {
            Mention(groupCode, references.To(method));
        }

        var group = AddFunction("Group", groupCode);
        var dictionaryCode = new InstructionEncoder(new BlobBuilder());
        dictionaryCode.LoadString(_metadata.GetOrAddUserString(GroupName));
        Mention(dictionaryCode, group);
        AddFunction("AssemblyDictionary", dictionaryCode);

        // Functions outside any class belong to the type of this name, which owns all from the group on.
        var moduleType = _metadata.GetOrAddString("<Module>");
        _metadata.AddTypeDefinition(0, default, moduleType, default, MetadataTokens.FieldDefinitionHandle(1), group);
    }

    public void Save(string path)
    {
        var image = new BlobBuilder();
        new ManagedPEBuilder(PEHeaderBuilder.CreateLibraryHeader(), new MetadataRootBuilder(_metadata), _code).Serialize(image);
        File.WriteAllBytes(path, image.ToArray());
    }

    private static void Mention(InstructionEncoder code, EntityHandle method)
    {
        code.OpCode(ILOpCode.Ldtoken);
        code.Token(method);
        code.OpCode(ILOpCode.Pop);
    }

    private MethodDefinitionHandle AddFunction(string name, InstructionEncoder code)
    {
        var signature = new BlobBuilder();
        new BlobEncoder(signature).MethodSignature().Parameters(0, result => result.Void(), _ => { });
        _code.Align(4);
        return _metadata.AddMethodDefinition(
            MethodAttributes.Public | MethodAttributes.Static,
            MethodImplAttributes.IL,
            _metadata.GetOrAddString(name),
            _metadata.GetOrAddBlob(signature),
            new MethodBodyStreamEncoder(_code).AddMethodBody(code),
            MetadataTokens.ParameterHandle(1)
        );
    }
}
