import com.sun.source.tree.ClassTree;
import com.sun.source.tree.CompilationUnitTree;
import com.sun.source.tree.MethodTree;
import com.sun.source.tree.Tree;
import com.sun.source.tree.VariableTree;
import com.sun.source.util.JavacTask;
import com.sun.source.util.SourcePositions;
import com.sun.source.util.TreeScanner;
import com.sun.source.util.Trees;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import java.util.stream.Stream;
import javax.lang.model.element.Modifier;
import javax.tools.JavaCompiler;
import javax.tools.ToolProvider;

/** Copies the API's source without its comments, method bodies and hidden members. */
final class Declarations extends TreeScanner<Void, ClassTree> {
  private final CompilationUnitTree unit;
  private final SourcePositions positions;
  private final String source;
  private final StringBuilder kept = new StringBuilder();
  private int copiedUpTo;

  private Declarations(CompilationUnitTree unit, SourcePositions positions) throws IOException {
    this.unit = unit;
    this.positions = positions;
    this.source = unit.getSourceFile().getCharContent(true).toString();
  }

  /** Takes the folder of the source, then the folder to write. */
  public static void main(String[] arguments) throws IOException {
    Path from = Path.of(arguments[0]).toAbsolutePath();
    JavaCompiler compiler = ToolProvider.getSystemJavaCompiler();
    try (Stream<Path> walk = Files.walk(from);
        var files = compiler.getStandardFileManager(null, null, null)) {
      var sources =
          files.getJavaFileObjects(walk.filter(Files::isRegularFile).toArray(Path[]::new));
      JavacTask task = (JavacTask) compiler.getTask(null, files, null, null, null, sources);
      for (CompilationUnitTree unit : task.parse()) {
        if (isPromised(unit)) {
          Path to =
              Path.of(arguments[1]).resolve(from.relativize(files.asPath(unit.getSourceFile())));
          Files.createDirectories(to.getParent());
          Files.writeString(
              to, new Declarations(unit, Trees.instance(task).getSourcePositions()).text());
        }
      }
    }
  }

  /** An abstract class is kept even if it is hidden, since public ones inherit its methods. */
  private static boolean isPromised(CompilationUnitTree unit) throws IOException {
    return !unit.getTypeDecls().isEmpty()
        && unit.getTypeDecls().get(0) instanceof ClassTree type
        && (isVisible(type.getModifiers().getFlags())
            || type.getModifiers().getFlags().contains(Modifier.ABSTRACT))
        && !unit.getSourceFile()
            .getCharContent(true)
            .toString()
            .contains("Not part of the stable API");
  }

  private static boolean isVisible(Set<Modifier> modifiers) {
    return modifiers.contains(Modifier.PUBLIC) || modifiers.contains(Modifier.PROTECTED);
  }

  private static boolean isInterface(ClassTree type) {
    return type.getKind() == Tree.Kind.INTERFACE || type.getKind() == Tree.Kind.ANNOTATION_TYPE;
  }

  /** The annotations that name JSON-B serializers go too, since those classes are hidden. */
  private String text() {
    scan(unit, null);
    return (kept + source.substring(copiedUpTo))
        .replaceAll("(?ms)^ */\\*\\*.*?\\*/\n", "")
        .replaceAll("@Jsonb(TypeSerializer|TypeDeserializer|Visibility)\\([^)]*\\)", "");
  }

  @Override
  public Void visitClass(ClassTree type, ClassTree owner) {
    if (type.getModifiers().getFlags().contains(Modifier.PRIVATE)) {
      return replace(type, "");
    }
    return scan(type.getMembers(), type);
  }

  @Override
  public Void visitMethod(MethodTree method, ClassTree owner) {
    Set<Modifier> modifiers = method.getModifiers().getFlags();
    if (method.getReturnType() == null) {
      // Even a hidden constructor stays, or the compiler would add a public one.
      String first =
          method.getBody().getStatements().stream().findFirst().map(Tree::toString).orElse("");
      return replace(
          method.getBody(), first.matches("(super|this)\\(.*") ? "{" + first + "}" : "{}");
    }
    if (isInterface(owner) ? modifiers.contains(Modifier.PRIVATE) : !isVisible(modifiers)) {
      return replace(method, "");
    }
    return method.getBody() == null ? null : replace(method.getBody(), "{ throw null; }");
  }

  @Override
  public Void visitVariable(VariableTree field, ClassTree owner) {
    Set<Modifier> modifiers = field.getModifiers().getFlags();
    boolean isComponent =
        owner.getKind() == Tree.Kind.RECORD && !modifiers.contains(Modifier.STATIC);
    boolean isKept =
        isComponent
            || isVisible(modifiers)
            || isInterface(owner)
            || field.getName().contentEquals("serialVersionUID");
    return isKept ? null : replace(field, "");
  }

  private Void replace(Tree tree, String replacement) {
    kept.append(source, copiedUpTo, (int) positions.getStartPosition(unit, tree))
        .append(replacement);
    copiedUpTo = (int) positions.getEndPosition(unit, tree);
    return null;
  }
}
