import { Empty, Failure, Loading } from '../shared/notices';
import { Field } from './Field';
import { ParameterControl } from './ParameterControl';
import { byComponent, keyOf, NAME } from './parameters';
import { useDeployForm } from './useDeployForm';

interface Props {
  templateId: string;
  onDeployed(deploymentId: string): void;
}

export function DeployForm({ templateId, onDeployed }: Props) {
  const form = useDeployForm(templateId, onDeployed);
  const { query, deploying } = form;
  const failure = query.error && (
    <Failure error={query.error} onRetry={() => query.refetch().catch(() => undefined)} />
  );
  if (form.template === undefined) return failure ?? <Loading what="parameters" />;
  if (form.template === null) return <Empty>This template no longer exists.</Empty>;

  return (
    <form
      onSubmit={(event) => {
        event.preventDefault();
        form.submit();
      }}
    >
      <Field label="Deployment name" missing={!form.name} error={form.errorAt(NAME)}>
        {(control) => (
          <input
            {...control}
            value={form.name}
            onChange={({ target }) => form.setName(target.value)}
          />
        )}
      </Field>
      {form.fields.length === 0 && <Empty>This template asks for nothing more.</Empty>}
      {byComponent(form.fields).map(({ id, name, fields }) => (
        <fieldset key={id}>
          <legend>{name}</legend>
          {fields.map((field) => (
            <Field
              key={keyOf(field)}
              label={field.parameter.name ?? field.parameterId}
              help={field.parameter.help}
              missing={field.missing}
              error={form.errorAt(keyOf(field))}
            >
              {(control) => (
                <ParameterControl
                  control={control}
                  parameter={field.parameter}
                  value={form.valueAt(field)}
                  onChange={(value) => form.setValue(field, value)}
                />
              )}
            </Field>
          ))}
        </fieldset>
      ))}
      {failure}
      {form.otherErrors.map(({ message }) => (
        <p key={message} className="failure" role="alert">
          {message}
        </p>
      ))}
      {deploying.error && <Failure error={deploying.error} />}
      <button type="submit" disabled={deploying.loading}>
        {deploying.loading ? 'Deploying…' : 'Deploy'}
      </button>
    </form>
  );
}
