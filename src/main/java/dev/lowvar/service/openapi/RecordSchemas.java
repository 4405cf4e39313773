package dev.lowvar.service.openapi;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import io.swagger.v3.core.converter.AnnotatedType;
import io.swagger.v3.core.converter.ModelConverter;
import io.swagger.v3.core.converter.ModelConverterContext;
import io.swagger.v3.core.util.Json31;
import io.swagger.v3.oas.models.media.JsonSchema;
import io.swagger.v3.oas.models.media.Schema;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.AnnotatedParameterizedType;
import java.lang.reflect.RecordComponent;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Gives a record's schema what its components say: their descriptions, and which may be null. */
final class RecordSchemas implements ModelConverter {
  @Override
  public @Nullable Schema<?> resolve(
      AnnotatedType type, ModelConverterContext context, Iterator<ModelConverter> chain) {
    Schema<?> resolved = chain.hasNext() ? chain.next().resolve(type, context, chain) : null;
    Class<?> raw = Json31.mapper().constructType(type.getType()).getRawClass();
    if (resolved == null || !raw.isRecord()) {
      return resolved;
    }
    String reference = resolved.get$ref();
    Schema<?> model =
        reference == null
            ? resolved
            : context.getDefinedModels().get(reference.substring(reference.lastIndexOf('/') + 1));
    if (model != null && model.getProperties() != null) {
      for (RecordComponent component : raw.getRecordComponents()) {
        describe(model, component);
      }
    }
    return resolved;
  }

  private static void describe(Schema<?> model, RecordComponent component) {
    Schema<?> property = model.getProperties().get(component.getName());
    if (property == null) {
      return;
    }
    if (component.getAnnotatedType() instanceof AnnotatedParameterizedType container) {
      AnnotatedElement[] arguments = container.getAnnotatedActualTypeArguments();
      Object element =
          property.getItems() != null ? property.getItems() : property.getAdditionalProperties();
      if (isNullable(arguments[arguments.length - 1]) && element instanceof Schema<?> schema) {
        allowNull(schema);
      }
    }
    if (isNullable(component.getAnnotatedType())) {
      property = allowNull(property);
      model.addProperty(component.getName(), property);
    } else if (model.getRequired() == null || !model.getRequired().contains(component.getName())) {
      model.addRequiredItem(component.getName());
    }
    JsonPropertyDescription description =
        component.getAccessor().getAnnotation(JsonPropertyDescription.class);
    if (description != null) {
      property.setDescription(description.value());
    }
  }

  private static boolean isNullable(AnnotatedElement type) {
    return type.isAnnotationPresent(Nullable.class);
  }

  private static Schema<?> allowNull(Schema<?> schema) {
    if (schema.get$ref() != null) {
      return new JsonSchema()
          .addAnyOfItem(schema)
          .addAnyOfItem(new JsonSchema().types(Set.of("null")));
    }
    if (schema.getTypes() != null) {
      schema.setTypes(new LinkedHashSet<>(schema.getTypes()));
      schema.addType("null");
    }
    return schema;
  }
}
