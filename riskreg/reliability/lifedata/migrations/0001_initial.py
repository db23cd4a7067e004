import uuid

import django.core.validators
import django.db.models.deletion
import simple_history.models
from django.conf import settings
from django.db import migrations, models

import riskreg.reliability.lifedata.models.base


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("fmea", "0001_initial"),
        ("projects", "0001_initial"),
        ("trees", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="InspectionStudy",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("uid", models.UUIDField(default=uuid.uuid4, editable=False)),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                (
                    "project",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="projects.project",
                        verbose_name="project",
                    ),
                ),
                ("name", models.CharField(max_length=200, verbose_name="name")),
                (
                    "component",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.RESTRICT,
                        related_name="%(class)ss",
                        to="projects.component",
                        verbose_name="component",
                    ),
                ),
                ("source", models.TextField(blank=True, verbose_name="source of the data")),
                (
                    "unit",
                    models.CharField(
                        blank=True, default="mm", max_length=20, verbose_name="unit of size"
                    ),
                ),
                (
                    "simulated",
                    models.BooleanField(default=False, verbose_name="simulated, not observed"),
                ),
                (
                    "size_of_interest",
                    models.FloatField(
                        blank=True,
                        help_text="The POD at this size is what trees and ratings use.",
                        null=True,
                        validators=[riskreg.reliability.lifedata.models.base.above_zero],
                        verbose_name="flaw size of interest",
                    ),
                ),
                (
                    "cautious",
                    models.BooleanField(
                        default=True,
                        help_text="Else the estimate, and repeated inspections count as independent.",
                        verbose_name="use the lower bound",
                    ),
                ),
                (
                    "threshold",
                    models.FloatField(
                        blank=True,
                        help_text="The signal that counts as a hit. Empty for hit/miss data.",
                        null=True,
                        validators=[riskreg.reliability.lifedata.models.base.above_zero],
                        verbose_name="decision threshold",
                    ),
                ),
                (
                    "floor",
                    models.FloatField(
                        blank=True,
                        help_text="Signals up to this are not measured.",
                        null=True,
                        verbose_name="noise floor",
                    ),
                ),
                (
                    "saturation",
                    models.FloatField(
                        blank=True,
                        help_text="Nor are those from this up.",
                        null=True,
                        validators=[riskreg.reliability.lifedata.models.base.above_zero],
                        verbose_name="saturation",
                    ),
                ),
                ("log_size", models.BooleanField(default=True, verbose_name="size on a log scale")),
                (
                    "log_signal",
                    models.BooleanField(default=True, verbose_name="signal on a log scale"),
                ),
                (
                    "fit_smallest",
                    models.BooleanField(
                        default=False, verbose_name="fit a size below which nothing is found"
                    ),
                ),
                (
                    "fit_ceiling",
                    models.BooleanField(
                        default=False, verbose_name="let the POD level off below 1"
                    ),
                ),
                (
                    "least_pod",
                    models.FloatField(
                        default=0.8,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(1),
                        ],
                        verbose_name="least POD",
                    ),
                ),
                (
                    "most_false_alarms",
                    models.FloatField(
                        default=0.2,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(1),
                        ],
                        verbose_name="most false alarms",
                    ),
                ),
                (
                    "repeats",
                    riskreg.reliability.lifedata.models.base.NumbersField(
                        blank=True,
                        default=list,
                        help_text="From 0 to 1, with semicolons between.",
                        verbose_name="POD of each inspection",
                    ),
                ),
            ],
            options={
                "verbose_name": "inspection study",
                "verbose_name_plural": "inspection studies",
                "ordering": ["pk"],
                "constraints": [
                    models.UniqueConstraint(
                        fields=("project", "name"),
                        name="inspection_study_name_unique",
                        violation_error_message="The project already has one with this name.",
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="InspectionRecord",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("uid", models.UUIDField(default=uuid.uuid4, editable=False)),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                (
                    "project",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="projects.project",
                        verbose_name="project",
                    ),
                ),
                (
                    "study",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="records",
                        to="lifedata.inspectionstudy",
                        verbose_name="inspection study",
                    ),
                ),
                (
                    "size",
                    models.FloatField(help_text="0 for a sound part.", verbose_name="flaw size"),
                ),
                (
                    "hits",
                    models.PositiveIntegerField(
                        blank=True,
                        help_text="Of one trial: 1 for a hit, 0 for a miss.",
                        null=True,
                        verbose_name="hits",
                    ),
                ),
                ("trials", models.PositiveIntegerField(default=1, verbose_name="trials")),
                ("signal", models.FloatField(blank=True, null=True, verbose_name="signal")),
                (
                    "measured",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="measured size",
                    ),
                ),
                ("inspector", models.TextField(blank=True, verbose_name="inspector")),
            ],
            options={
                "verbose_name": "inspection record",
                "verbose_name_plural": "inspection records",
                "ordering": ["pk"],
            },
        ),
        migrations.CreateModel(
            name="DetectionEvidence",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("uid", models.UUIDField(default=uuid.uuid4, editable=False)),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                (
                    "project",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="projects.project",
                        verbose_name="project",
                    ),
                ),
                (
                    "study",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="evidence",
                        to="lifedata.inspectionstudy",
                        verbose_name="inspection study",
                    ),
                ),
                (
                    "cause",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="detection_evidence",
                        to="fmea.cause",
                        verbose_name="cause",
                    ),
                ),
            ],
            options={
                "verbose_name": "supported detection rating",
                "verbose_name_plural": "supported detection ratings",
                "ordering": ["pk"],
                "constraints": [
                    models.UniqueConstraint(fields=("study", "cause"), name="evidence_unique")
                ],
            },
        ),
        migrations.CreateModel(
            name="LifeDataSet",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("uid", models.UUIDField(default=uuid.uuid4, editable=False)),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                (
                    "project",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="projects.project",
                        verbose_name="project",
                    ),
                ),
                ("name", models.CharField(max_length=200, verbose_name="name")),
                (
                    "component",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.RESTRICT,
                        related_name="%(class)ss",
                        to="projects.component",
                        verbose_name="component",
                    ),
                ),
                ("source", models.TextField(blank=True, verbose_name="source of the data")),
                (
                    "unit",
                    models.CharField(
                        choices=[
                            ("hours", "h"),
                            ("seconds", "s"),
                            ("minutes", "min"),
                            ("days", "days"),
                            ("weeks", "weeks"),
                            ("months", "months"),
                            ("years", "years"),
                            ("cycles", "cycles"),
                            ("km", "km"),
                            ("miles", "miles"),
                            ("other", "units"),
                        ],
                        default="hours",
                        max_length=20,
                        verbose_name="unit of the times",
                    ),
                ),
                (
                    "hours_per_unit",
                    models.FloatField(
                        blank=True,
                        help_text="Turns a fit into a failure model, which is in hours. Needed for cycles or distance; if empty, days, months and years count as running all the time.",
                        null=True,
                        validators=[riskreg.reliability.lifedata.models.base.above_zero],
                        verbose_name="running hours per unit",
                    ),
                ),
                (
                    "simulated",
                    models.BooleanField(default=False, verbose_name="simulated, not observed"),
                ),
                (
                    "confidence",
                    models.FloatField(
                        default=0.95,
                        validators=[
                            django.core.validators.MinValueValidator(0.5),
                            django.core.validators.MaxValueValidator(0.9999),
                        ],
                        verbose_name="confidence",
                    ),
                ),
                (
                    "shape",
                    models.FloatField(
                        blank=True,
                        help_text="Only if experience gives it. It makes few failures usable.",
                        null=True,
                        validators=[riskreg.reliability.lifedata.models.base.above_zero],
                        verbose_name="known Weibull shape",
                    ),
                ),
                (
                    "report_times",
                    riskreg.reliability.lifedata.models.base.NumbersField(
                        blank=True,
                        default=list,
                        help_text="Times, with semicolons between.",
                        verbose_name="give R(t) at",
                    ),
                ),
                (
                    "origin",
                    models.CharField(
                        choices=[("field", "Field"), ("laboratory", "Laboratory")],
                        default="field",
                        max_length=20,
                        verbose_name="origin",
                    ),
                ),
                (
                    "measures",
                    models.CharField(
                        choices=[("failure", "Times to failure"), ("repair", "Times to repair")],
                        default="failure",
                        max_length=20,
                        verbose_name="the data are",
                    ),
                ),
                (
                    "failure_mode",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.RESTRICT,
                        related_name="life_data_sets",
                        to="fmea.failuremode",
                        verbose_name="failure mode",
                    ),
                ),
                (
                    "distribution",
                    models.CharField(
                        choices=[
                            ("exponential", "Exponential"),
                            ("weibull", "Weibull"),
                            ("weibull3", "Weibull, 3 parameters"),
                            ("lognormal", "Lognormal"),
                            ("normal", "Normal"),
                            ("best", "Whichever fits best (lowest AICc)"),
                        ],
                        default="weibull",
                        max_length=20,
                        verbose_name="law",
                    ),
                ),
                (
                    "method",
                    models.CharField(
                        choices=[("mle", "Maximum likelihood"), ("rank", "Rank regression")],
                        default="mle",
                        max_length=20,
                        verbose_name="method",
                    ),
                ),
            ],
            options={
                "verbose_name": "life data set",
                "verbose_name_plural": "life data sets",
                "ordering": ["pk"],
                "constraints": [
                    models.UniqueConstraint(
                        fields=("project", "name"),
                        name="life_data_set_name_unique",
                        violation_error_message="The project already has one with this name.",
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="AcceleratedTest",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("uid", models.UUIDField(default=uuid.uuid4, editable=False)),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                (
                    "project",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="projects.project",
                        verbose_name="project",
                    ),
                ),
                ("name", models.CharField(max_length=200, verbose_name="name")),
                (
                    "component",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.RESTRICT,
                        related_name="%(class)ss",
                        to="projects.component",
                        verbose_name="component",
                    ),
                ),
                ("source", models.TextField(blank=True, verbose_name="source of the data")),
                (
                    "unit",
                    models.CharField(
                        choices=[
                            ("hours", "h"),
                            ("seconds", "s"),
                            ("minutes", "min"),
                            ("days", "days"),
                            ("weeks", "weeks"),
                            ("months", "months"),
                            ("years", "years"),
                            ("cycles", "cycles"),
                            ("km", "km"),
                            ("miles", "miles"),
                            ("other", "units"),
                        ],
                        default="hours",
                        max_length=20,
                        verbose_name="unit of the times",
                    ),
                ),
                (
                    "hours_per_unit",
                    models.FloatField(
                        blank=True,
                        help_text="Turns a fit into a failure model, which is in hours. Needed for cycles or distance; if empty, days, months and years count as running all the time.",
                        null=True,
                        validators=[riskreg.reliability.lifedata.models.base.above_zero],
                        verbose_name="running hours per unit",
                    ),
                ),
                (
                    "simulated",
                    models.BooleanField(default=False, verbose_name="simulated, not observed"),
                ),
                (
                    "confidence",
                    models.FloatField(
                        default=0.95,
                        validators=[
                            django.core.validators.MinValueValidator(0.5),
                            django.core.validators.MaxValueValidator(0.9999),
                        ],
                        verbose_name="confidence",
                    ),
                ),
                (
                    "shape",
                    models.FloatField(
                        blank=True,
                        help_text="Only if experience gives it. It makes few failures usable.",
                        null=True,
                        validators=[riskreg.reliability.lifedata.models.base.above_zero],
                        verbose_name="known Weibull shape",
                    ),
                ),
                (
                    "report_times",
                    riskreg.reliability.lifedata.models.base.NumbersField(
                        blank=True,
                        default=list,
                        help_text="Times, with semicolons between.",
                        verbose_name="give R(t) at",
                    ),
                ),
                (
                    "stress_name",
                    models.CharField(
                        blank=True,
                        help_text="Such as Temperature (°C).",
                        max_length=100,
                        verbose_name="stress",
                    ),
                ),
                (
                    "law",
                    models.CharField(
                        choices=[
                            ("arrhenius", "Arrhenius, L = A·exp(B/T)"),
                            ("exponential", "Exponential, L = A·exp(−B·θ)"),
                            ("power", "Inverse power, L = A·V^(−n)"),
                            ("shifted", "Shifted, ln L = a + b/(θ + c)"),
                        ],
                        default="arrhenius",
                        help_text="Temperatures are in °C.",
                        max_length=20,
                        verbose_name="life-stress law",
                    ),
                ),
                (
                    "use_stress",
                    models.FloatField(blank=True, null=True, verbose_name="stress in use"),
                ),
                (
                    "distribution",
                    models.CharField(
                        choices=[
                            ("exponential", "Exponential"),
                            ("weibull", "Weibull"),
                            ("lognormal", "Lognormal"),
                            ("best", "Whichever fits best (lowest AICc)"),
                        ],
                        default="weibull",
                        max_length=20,
                        verbose_name="law of life",
                    ),
                ),
                (
                    "means",
                    models.BooleanField(
                        default=False, verbose_name="each record is the mean life of a level"
                    ),
                ),
                (
                    "left_out",
                    riskreg.reliability.lifedata.models.base.NumbersField(
                        blank=True,
                        default=list,
                        help_text="Those with another failure mechanism.",
                        verbose_name="levels left out",
                    ),
                ),
            ],
            options={
                "verbose_name": "accelerated test",
                "verbose_name_plural": "accelerated tests",
                "ordering": ["pk"],
                "constraints": [
                    models.UniqueConstraint(
                        fields=("project", "name"),
                        name="accelerated_test_name_unique",
                        violation_error_message="The project already has one with this name.",
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="LifeRecord",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("uid", models.UUIDField(default=uuid.uuid4, editable=False)),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                (
                    "project",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="projects.project",
                        verbose_name="project",
                    ),
                ),
                (
                    "time",
                    models.FloatField(
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="time",
                    ),
                ),
                (
                    "status",
                    models.CharField(
                        choices=[("failed", "Failed"), ("suspended", "Suspended")],
                        default="failed",
                        max_length=10,
                        verbose_name="status",
                    ),
                ),
                (
                    "last_seen_working",
                    models.FloatField(
                        blank=True,
                        help_text="For a failure found at an inspection; 0 at the first one.",
                        null=True,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="last seen working",
                    ),
                ),
                (
                    "count",
                    models.PositiveIntegerField(
                        default=1,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(2000000000),
                        ],
                        verbose_name="count",
                    ),
                ),
                (
                    "data_set",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="records",
                        to="lifedata.lifedataset",
                        verbose_name="life data set",
                    ),
                ),
            ],
            options={
                "verbose_name": "life record",
                "verbose_name_plural": "life records",
                "ordering": ["pk"],
            },
        ),
        migrations.CreateModel(
            name="AcceleratedRecord",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("uid", models.UUIDField(default=uuid.uuid4, editable=False)),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                (
                    "project",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="projects.project",
                        verbose_name="project",
                    ),
                ),
                (
                    "time",
                    models.FloatField(
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="time",
                    ),
                ),
                (
                    "status",
                    models.CharField(
                        choices=[("failed", "Failed"), ("suspended", "Suspended")],
                        default="failed",
                        max_length=10,
                        verbose_name="status",
                    ),
                ),
                (
                    "last_seen_working",
                    models.FloatField(
                        blank=True,
                        help_text="For a failure found at an inspection; 0 at the first one.",
                        null=True,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="last seen working",
                    ),
                ),
                (
                    "count",
                    models.PositiveIntegerField(
                        default=1,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(2000000000),
                        ],
                        verbose_name="count",
                    ),
                ),
                (
                    "test",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="records",
                        to="lifedata.acceleratedtest",
                        verbose_name="accelerated test",
                    ),
                ),
                (
                    "stress",
                    models.FloatField(
                        blank=True,
                        help_text="Leave it empty in a stepped test.",
                        null=True,
                        verbose_name="stress",
                    ),
                ),
            ],
            options={
                "verbose_name": "accelerated test record",
                "verbose_name_plural": "accelerated test records",
                "ordering": ["pk"],
            },
        ),
        migrations.CreateModel(
            name="StressStep",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("uid", models.UUIDField(default=uuid.uuid4, editable=False)),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                (
                    "project",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="projects.project",
                        verbose_name="project",
                    ),
                ),
                (
                    "test",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="steps",
                        to="lifedata.acceleratedtest",
                        verbose_name="accelerated test",
                    ),
                ),
                (
                    "start",
                    models.FloatField(
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="from time",
                    ),
                ),
                ("stress", models.FloatField(verbose_name="stress")),
            ],
            options={
                "verbose_name": "stress step",
                "verbose_name_plural": "stress steps",
                "ordering": ["start", "pk"],
            },
        ),
        migrations.CreateModel(
            name="Adoption",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("uid", models.UUIDField(default=uuid.uuid4, editable=False)),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                (
                    "project",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="projects.project",
                        verbose_name="project",
                    ),
                ),
                (
                    "data_set",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.RESTRICT,
                        related_name="adoptions",
                        to="lifedata.lifedataset",
                        verbose_name="life data set",
                    ),
                ),
                (
                    "accelerated_test",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.RESTRICT,
                        related_name="adoptions",
                        to="lifedata.acceleratedtest",
                        verbose_name="accelerated test",
                    ),
                ),
                (
                    "study",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.RESTRICT,
                        related_name="adoptions",
                        to="lifedata.inspectionstudy",
                        verbose_name="inspection study",
                    ),
                ),
                (
                    "part",
                    models.CharField(
                        choices=[
                            ("law", "Failure model"),
                            ("repair_time", "Repair time"),
                            ("mode_rate", "Failure rate of the mode"),
                            ("branch", "Event-tree branch"),
                        ],
                        max_length=20,
                        verbose_name="supplies",
                    ),
                ),
                (
                    "failure_model",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="adoptions",
                        to="projects.failuremodel",
                        verbose_name="failure model",
                    ),
                ),
                (
                    "failure_mode",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="adoptions",
                        to="fmea.failuremode",
                        verbose_name="failure mode",
                    ),
                ),
                (
                    "functional_event",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="adoptions",
                        to="trees.functionalevent",
                        verbose_name="functional event",
                    ),
                ),
                ("follows", models.BooleanField(default=True, verbose_name="follows the data")),
                ("figures", models.JSONField(blank=True, default=dict, verbose_name="figures")),
                ("note", models.TextField(blank=True, verbose_name="how they were got")),
            ],
            options={
                "verbose_name": "adopted fit",
                "verbose_name_plural": "adopted fits",
                "ordering": ["pk"],
                "constraints": [
                    models.UniqueConstraint(
                        fields=("failure_model", "part"), name="adoption_failure_model_unique"
                    ),
                    models.UniqueConstraint(
                        fields=("failure_mode", "part"), name="adoption_failure_mode_unique"
                    ),
                    models.UniqueConstraint(
                        fields=("functional_event", "part"), name="adoption_functional_event_unique"
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="ReliabilityTest",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("uid", models.UUIDField(default=uuid.uuid4, editable=False)),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                (
                    "project",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="projects.project",
                        verbose_name="project",
                    ),
                ),
                ("name", models.CharField(max_length=200, verbose_name="name")),
                (
                    "component",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.RESTRICT,
                        related_name="%(class)ss",
                        to="projects.component",
                        verbose_name="component",
                    ),
                ),
                ("source", models.TextField(blank=True, verbose_name="source of the data")),
                (
                    "confidence",
                    models.FloatField(
                        default=0.9,
                        validators=[
                            django.core.validators.MinValueValidator(0.5),
                            django.core.validators.MaxValueValidator(0.9999),
                        ],
                        verbose_name="confidence",
                    ),
                ),
                (
                    "factor",
                    models.FloatField(
                        default=1.0,
                        help_text="It multiplies the temperature factor, if any.",
                        validators=[riskreg.reliability.lifedata.models.base.above_zero],
                        verbose_name="acceleration factor",
                    ),
                ),
                (
                    "activation_energy",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[riskreg.reliability.lifedata.models.base.above_zero],
                        verbose_name="activation energy, eV",
                    ),
                ),
                (
                    "use_temperature",
                    models.FloatField(blank=True, null=True, verbose_name="temperature in use, °C"),
                ),
                (
                    "test_temperature",
                    models.FloatField(
                        blank=True, null=True, verbose_name="temperature on test, °C"
                    ),
                ),
                (
                    "units",
                    models.PositiveIntegerField(
                        validators=[django.core.validators.MinValueValidator(1)],
                        verbose_name="units on test",
                    ),
                ),
                (
                    "failure_times",
                    riskreg.reliability.lifedata.models.base.NumbersField(
                        blank=True,
                        default=list,
                        help_text="With semicolons between; may be none.",
                        verbose_name="failure times, h",
                    ),
                ),
                (
                    "duration",
                    models.FloatField(
                        blank=True,
                        help_text="Leave it empty if the test stopped at its last failure.",
                        null=True,
                        validators=[riskreg.reliability.lifedata.models.base.above_zero],
                        verbose_name="stopped at, h",
                    ),
                ),
                (
                    "replaced",
                    models.BooleanField(default=False, verbose_name="failed units were replaced"),
                ),
            ],
            options={
                "verbose_name": "reliability test",
                "verbose_name_plural": "reliability tests",
                "ordering": ["pk"],
                "constraints": [
                    models.UniqueConstraint(
                        fields=("project", "name"),
                        name="reliability_test_name_unique",
                        violation_error_message="The project already has one with this name.",
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="CompliancePlan",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("uid", models.UUIDField(default=uuid.uuid4, editable=False)),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                (
                    "project",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="projects.project",
                        verbose_name="project",
                    ),
                ),
                ("name", models.CharField(max_length=200, verbose_name="name")),
                (
                    "component",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.RESTRICT,
                        related_name="%(class)ss",
                        to="projects.component",
                        verbose_name="component",
                    ),
                ),
                ("source", models.TextField(blank=True, verbose_name="source of the data")),
                (
                    "confidence",
                    models.FloatField(
                        default=0.9,
                        validators=[
                            django.core.validators.MinValueValidator(0.5),
                            django.core.validators.MaxValueValidator(0.9999),
                        ],
                        verbose_name="confidence",
                    ),
                ),
                (
                    "factor",
                    models.FloatField(
                        default=1.0,
                        help_text="It multiplies the temperature factor, if any.",
                        validators=[riskreg.reliability.lifedata.models.base.above_zero],
                        verbose_name="acceleration factor",
                    ),
                ),
                (
                    "activation_energy",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[riskreg.reliability.lifedata.models.base.above_zero],
                        verbose_name="activation energy, eV",
                    ),
                ),
                (
                    "use_temperature",
                    models.FloatField(blank=True, null=True, verbose_name="temperature in use, °C"),
                ),
                (
                    "test_temperature",
                    models.FloatField(
                        blank=True, null=True, verbose_name="temperature on test, °C"
                    ),
                ),
                (
                    "mtbf",
                    models.FloatField(
                        validators=[riskreg.reliability.lifedata.models.base.above_zero],
                        verbose_name="MTBF to show, h",
                    ),
                ),
                (
                    "failures",
                    models.PositiveIntegerField(default=0, verbose_name="failures allowed"),
                ),
                (
                    "units",
                    models.PositiveIntegerField(
                        blank=True,
                        help_text="Give this or the duration.",
                        null=True,
                        verbose_name="units available",
                    ),
                ),
                (
                    "duration",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[riskreg.reliability.lifedata.models.base.above_zero],
                        verbose_name="duration available, h",
                    ),
                ),
                (
                    "design_mtbf",
                    models.FloatField(
                        blank=True,
                        help_text="Gives the chance of passing.",
                        null=True,
                        validators=[riskreg.reliability.lifedata.models.base.above_zero],
                        verbose_name="design MTBF, h",
                    ),
                ),
            ],
            options={
                "verbose_name": "compliance plan",
                "verbose_name_plural": "compliance plans",
                "ordering": ["pk"],
                "constraints": [
                    models.UniqueConstraint(
                        fields=("project", "name"),
                        name="compliance_plan_name_unique",
                        violation_error_message="The project already has one with this name.",
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="SequentialPlan",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("uid", models.UUIDField(default=uuid.uuid4, editable=False)),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                (
                    "project",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="projects.project",
                        verbose_name="project",
                    ),
                ),
                ("name", models.CharField(max_length=200, verbose_name="name")),
                (
                    "component",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.RESTRICT,
                        related_name="%(class)ss",
                        to="projects.component",
                        verbose_name="component",
                    ),
                ),
                ("source", models.TextField(blank=True, verbose_name="source of the data")),
                (
                    "good_mtbf",
                    models.FloatField(
                        validators=[riskreg.reliability.lifedata.models.base.above_zero],
                        verbose_name="MTBF to accept, h",
                    ),
                ),
                (
                    "poor_mtbf",
                    models.FloatField(
                        validators=[riskreg.reliability.lifedata.models.base.above_zero],
                        verbose_name="MTBF to reject, h",
                    ),
                ),
                (
                    "producer_risk",
                    models.FloatField(
                        default=0.1,
                        validators=[riskreg.reliability.lifedata.models.base.above_zero],
                        verbose_name="producer's risk α",
                    ),
                ),
                (
                    "consumer_risk",
                    models.FloatField(
                        default=0.1,
                        validators=[riskreg.reliability.lifedata.models.base.above_zero],
                        verbose_name="consumer's risk β",
                    ),
                ),
                (
                    "failure_times",
                    riskreg.reliability.lifedata.models.base.NumbersField(
                        blank=True,
                        default=list,
                        help_text="Summed over all units; semicolons between.",
                        verbose_name="total running time at each failure, h",
                    ),
                ),
                (
                    "elapsed",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="total running time so far, h",
                    ),
                ),
            ],
            options={
                "verbose_name": "sequential test",
                "verbose_name_plural": "sequential tests",
                "ordering": ["pk"],
                "constraints": [
                    models.UniqueConstraint(
                        fields=("project", "name"),
                        name="sequential_plan_name_unique",
                        violation_error_message="The project already has one with this name.",
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="HistoricalInspectionStudy",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                (
                    "change_set",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="projects.changeset",
                    ),
                ),
                ("uid", models.UUIDField(default=uuid.uuid4, editable=False)),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                ("name", models.CharField(max_length=200, verbose_name="name")),
                ("source", models.TextField(blank=True, verbose_name="source of the data")),
                (
                    "unit",
                    models.CharField(
                        blank=True, default="mm", max_length=20, verbose_name="unit of size"
                    ),
                ),
                (
                    "simulated",
                    models.BooleanField(default=False, verbose_name="simulated, not observed"),
                ),
                (
                    "size_of_interest",
                    models.FloatField(
                        blank=True,
                        help_text="The POD at this size is what trees and ratings use.",
                        null=True,
                        validators=[riskreg.reliability.lifedata.models.base.above_zero],
                        verbose_name="flaw size of interest",
                    ),
                ),
                (
                    "cautious",
                    models.BooleanField(
                        default=True,
                        help_text="Else the estimate, and repeated inspections count as independent.",
                        verbose_name="use the lower bound",
                    ),
                ),
                (
                    "threshold",
                    models.FloatField(
                        blank=True,
                        help_text="The signal that counts as a hit. Empty for hit/miss data.",
                        null=True,
                        validators=[riskreg.reliability.lifedata.models.base.above_zero],
                        verbose_name="decision threshold",
                    ),
                ),
                (
                    "floor",
                    models.FloatField(
                        blank=True,
                        help_text="Signals up to this are not measured.",
                        null=True,
                        verbose_name="noise floor",
                    ),
                ),
                (
                    "saturation",
                    models.FloatField(
                        blank=True,
                        help_text="Nor are those from this up.",
                        null=True,
                        validators=[riskreg.reliability.lifedata.models.base.above_zero],
                        verbose_name="saturation",
                    ),
                ),
                ("log_size", models.BooleanField(default=True, verbose_name="size on a log scale")),
                (
                    "log_signal",
                    models.BooleanField(default=True, verbose_name="signal on a log scale"),
                ),
                (
                    "fit_smallest",
                    models.BooleanField(
                        default=False, verbose_name="fit a size below which nothing is found"
                    ),
                ),
                (
                    "fit_ceiling",
                    models.BooleanField(
                        default=False, verbose_name="let the POD level off below 1"
                    ),
                ),
                (
                    "least_pod",
                    models.FloatField(
                        default=0.8,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(1),
                        ],
                        verbose_name="least POD",
                    ),
                ),
                (
                    "most_false_alarms",
                    models.FloatField(
                        default=0.2,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(1),
                        ],
                        verbose_name="most false alarms",
                    ),
                ),
                (
                    "repeats",
                    riskreg.reliability.lifedata.models.base.NumbersField(
                        blank=True,
                        default=list,
                        help_text="From 0 to 1, with semicolons between.",
                        verbose_name="POD of each inspection",
                    ),
                ),
                (
                    "project",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="projects.project",
                        verbose_name="project",
                    ),
                ),
                (
                    "component",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="projects.component",
                        verbose_name="component",
                    ),
                ),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField()),
                ("history_change_reason", models.CharField(max_length=100, null=True)),
                (
                    "history_type",
                    models.CharField(
                        choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1
                    ),
                ),
                (
                    "history_user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "verbose_name": "historical inspection study",
                "verbose_name_plural": "historical inspection studies",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalInspectionRecord",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                (
                    "change_set",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="projects.changeset",
                    ),
                ),
                ("uid", models.UUIDField(default=uuid.uuid4, editable=False)),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                (
                    "size",
                    models.FloatField(help_text="0 for a sound part.", verbose_name="flaw size"),
                ),
                (
                    "hits",
                    models.PositiveIntegerField(
                        blank=True,
                        help_text="Of one trial: 1 for a hit, 0 for a miss.",
                        null=True,
                        verbose_name="hits",
                    ),
                ),
                ("trials", models.PositiveIntegerField(default=1, verbose_name="trials")),
                ("signal", models.FloatField(blank=True, null=True, verbose_name="signal")),
                (
                    "measured",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="measured size",
                    ),
                ),
                ("inspector", models.TextField(blank=True, verbose_name="inspector")),
                (
                    "project",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="projects.project",
                        verbose_name="project",
                    ),
                ),
                (
                    "study",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="lifedata.inspectionstudy",
                        verbose_name="inspection study",
                    ),
                ),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField()),
                ("history_change_reason", models.CharField(max_length=100, null=True)),
                (
                    "history_type",
                    models.CharField(
                        choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1
                    ),
                ),
                (
                    "history_user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "verbose_name": "historical inspection record",
                "verbose_name_plural": "historical inspection records",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalDetectionEvidence",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                (
                    "change_set",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="projects.changeset",
                    ),
                ),
                ("uid", models.UUIDField(default=uuid.uuid4, editable=False)),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                (
                    "project",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="projects.project",
                        verbose_name="project",
                    ),
                ),
                (
                    "study",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="lifedata.inspectionstudy",
                        verbose_name="inspection study",
                    ),
                ),
                (
                    "cause",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="fmea.cause",
                        verbose_name="cause",
                    ),
                ),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField()),
                ("history_change_reason", models.CharField(max_length=100, null=True)),
                (
                    "history_type",
                    models.CharField(
                        choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1
                    ),
                ),
                (
                    "history_user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "verbose_name": "historical supported detection rating",
                "verbose_name_plural": "historical supported detection ratings",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalLifeDataSet",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                (
                    "change_set",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="projects.changeset",
                    ),
                ),
                ("uid", models.UUIDField(default=uuid.uuid4, editable=False)),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                ("name", models.CharField(max_length=200, verbose_name="name")),
                ("source", models.TextField(blank=True, verbose_name="source of the data")),
                (
                    "unit",
                    models.CharField(
                        choices=[
                            ("hours", "h"),
                            ("seconds", "s"),
                            ("minutes", "min"),
                            ("days", "days"),
                            ("weeks", "weeks"),
                            ("months", "months"),
                            ("years", "years"),
                            ("cycles", "cycles"),
                            ("km", "km"),
                            ("miles", "miles"),
                            ("other", "units"),
                        ],
                        default="hours",
                        max_length=20,
                        verbose_name="unit of the times",
                    ),
                ),
                (
                    "hours_per_unit",
                    models.FloatField(
                        blank=True,
                        help_text="Turns a fit into a failure model, which is in hours. Needed for cycles or distance; if empty, days, months and years count as running all the time.",
                        null=True,
                        validators=[riskreg.reliability.lifedata.models.base.above_zero],
                        verbose_name="running hours per unit",
                    ),
                ),
                (
                    "simulated",
                    models.BooleanField(default=False, verbose_name="simulated, not observed"),
                ),
                (
                    "confidence",
                    models.FloatField(
                        default=0.95,
                        validators=[
                            django.core.validators.MinValueValidator(0.5),
                            django.core.validators.MaxValueValidator(0.9999),
                        ],
                        verbose_name="confidence",
                    ),
                ),
                (
                    "shape",
                    models.FloatField(
                        blank=True,
                        help_text="Only if experience gives it. It makes few failures usable.",
                        null=True,
                        validators=[riskreg.reliability.lifedata.models.base.above_zero],
                        verbose_name="known Weibull shape",
                    ),
                ),
                (
                    "report_times",
                    riskreg.reliability.lifedata.models.base.NumbersField(
                        blank=True,
                        default=list,
                        help_text="Times, with semicolons between.",
                        verbose_name="give R(t) at",
                    ),
                ),
                (
                    "origin",
                    models.CharField(
                        choices=[("field", "Field"), ("laboratory", "Laboratory")],
                        default="field",
                        max_length=20,
                        verbose_name="origin",
                    ),
                ),
                (
                    "measures",
                    models.CharField(
                        choices=[("failure", "Times to failure"), ("repair", "Times to repair")],
                        default="failure",
                        max_length=20,
                        verbose_name="the data are",
                    ),
                ),
                (
                    "distribution",
                    models.CharField(
                        choices=[
                            ("exponential", "Exponential"),
                            ("weibull", "Weibull"),
                            ("weibull3", "Weibull, 3 parameters"),
                            ("lognormal", "Lognormal"),
                            ("normal", "Normal"),
                            ("best", "Whichever fits best (lowest AICc)"),
                        ],
                        default="weibull",
                        max_length=20,
                        verbose_name="law",
                    ),
                ),
                (
                    "method",
                    models.CharField(
                        choices=[("mle", "Maximum likelihood"), ("rank", "Rank regression")],
                        default="mle",
                        max_length=20,
                        verbose_name="method",
                    ),
                ),
                (
                    "project",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="projects.project",
                        verbose_name="project",
                    ),
                ),
                (
                    "component",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="projects.component",
                        verbose_name="component",
                    ),
                ),
                (
                    "failure_mode",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="fmea.failuremode",
                        verbose_name="failure mode",
                    ),
                ),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField()),
                ("history_change_reason", models.CharField(max_length=100, null=True)),
                (
                    "history_type",
                    models.CharField(
                        choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1
                    ),
                ),
                (
                    "history_user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "verbose_name": "historical life data set",
                "verbose_name_plural": "historical life data sets",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalAcceleratedTest",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                (
                    "change_set",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="projects.changeset",
                    ),
                ),
                ("uid", models.UUIDField(default=uuid.uuid4, editable=False)),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                ("name", models.CharField(max_length=200, verbose_name="name")),
                ("source", models.TextField(blank=True, verbose_name="source of the data")),
                (
                    "unit",
                    models.CharField(
                        choices=[
                            ("hours", "h"),
                            ("seconds", "s"),
                            ("minutes", "min"),
                            ("days", "days"),
                            ("weeks", "weeks"),
                            ("months", "months"),
                            ("years", "years"),
                            ("cycles", "cycles"),
                            ("km", "km"),
                            ("miles", "miles"),
                            ("other", "units"),
                        ],
                        default="hours",
                        max_length=20,
                        verbose_name="unit of the times",
                    ),
                ),
                (
                    "hours_per_unit",
                    models.FloatField(
                        blank=True,
                        help_text="Turns a fit into a failure model, which is in hours. Needed for cycles or distance; if empty, days, months and years count as running all the time.",
                        null=True,
                        validators=[riskreg.reliability.lifedata.models.base.above_zero],
                        verbose_name="running hours per unit",
                    ),
                ),
                (
                    "simulated",
                    models.BooleanField(default=False, verbose_name="simulated, not observed"),
                ),
                (
                    "confidence",
                    models.FloatField(
                        default=0.95,
                        validators=[
                            django.core.validators.MinValueValidator(0.5),
                            django.core.validators.MaxValueValidator(0.9999),
                        ],
                        verbose_name="confidence",
                    ),
                ),
                (
                    "shape",
                    models.FloatField(
                        blank=True,
                        help_text="Only if experience gives it. It makes few failures usable.",
                        null=True,
                        validators=[riskreg.reliability.lifedata.models.base.above_zero],
                        verbose_name="known Weibull shape",
                    ),
                ),
                (
                    "report_times",
                    riskreg.reliability.lifedata.models.base.NumbersField(
                        blank=True,
                        default=list,
                        help_text="Times, with semicolons between.",
                        verbose_name="give R(t) at",
                    ),
                ),
                (
                    "stress_name",
                    models.CharField(
                        blank=True,
                        help_text="Such as Temperature (°C).",
                        max_length=100,
                        verbose_name="stress",
                    ),
                ),
                (
                    "law",
                    models.CharField(
                        choices=[
                            ("arrhenius", "Arrhenius, L = A·exp(B/T)"),
                            ("exponential", "Exponential, L = A·exp(−B·θ)"),
                            ("power", "Inverse power, L = A·V^(−n)"),
                            ("shifted", "Shifted, ln L = a + b/(θ + c)"),
                        ],
                        default="arrhenius",
                        help_text="Temperatures are in °C.",
                        max_length=20,
                        verbose_name="life-stress law",
                    ),
                ),
                (
                    "use_stress",
                    models.FloatField(blank=True, null=True, verbose_name="stress in use"),
                ),
                (
                    "distribution",
                    models.CharField(
                        choices=[
                            ("exponential", "Exponential"),
                            ("weibull", "Weibull"),
                            ("lognormal", "Lognormal"),
                            ("best", "Whichever fits best (lowest AICc)"),
                        ],
                        default="weibull",
                        max_length=20,
                        verbose_name="law of life",
                    ),
                ),
                (
                    "means",
                    models.BooleanField(
                        default=False, verbose_name="each record is the mean life of a level"
                    ),
                ),
                (
                    "left_out",
                    riskreg.reliability.lifedata.models.base.NumbersField(
                        blank=True,
                        default=list,
                        help_text="Those with another failure mechanism.",
                        verbose_name="levels left out",
                    ),
                ),
                (
                    "project",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="projects.project",
                        verbose_name="project",
                    ),
                ),
                (
                    "component",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="projects.component",
                        verbose_name="component",
                    ),
                ),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField()),
                ("history_change_reason", models.CharField(max_length=100, null=True)),
                (
                    "history_type",
                    models.CharField(
                        choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1
                    ),
                ),
                (
                    "history_user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "verbose_name": "historical accelerated test",
                "verbose_name_plural": "historical accelerated tests",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalLifeRecord",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                (
                    "change_set",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="projects.changeset",
                    ),
                ),
                ("uid", models.UUIDField(default=uuid.uuid4, editable=False)),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                (
                    "time",
                    models.FloatField(
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="time",
                    ),
                ),
                (
                    "status",
                    models.CharField(
                        choices=[("failed", "Failed"), ("suspended", "Suspended")],
                        default="failed",
                        max_length=10,
                        verbose_name="status",
                    ),
                ),
                (
                    "last_seen_working",
                    models.FloatField(
                        blank=True,
                        help_text="For a failure found at an inspection; 0 at the first one.",
                        null=True,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="last seen working",
                    ),
                ),
                (
                    "count",
                    models.PositiveIntegerField(
                        default=1,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(2000000000),
                        ],
                        verbose_name="count",
                    ),
                ),
                (
                    "project",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="projects.project",
                        verbose_name="project",
                    ),
                ),
                (
                    "data_set",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="lifedata.lifedataset",
                        verbose_name="life data set",
                    ),
                ),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField()),
                ("history_change_reason", models.CharField(max_length=100, null=True)),
                (
                    "history_type",
                    models.CharField(
                        choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1
                    ),
                ),
                (
                    "history_user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "verbose_name": "historical life record",
                "verbose_name_plural": "historical life records",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalAcceleratedRecord",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                (
                    "change_set",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="projects.changeset",
                    ),
                ),
                ("uid", models.UUIDField(default=uuid.uuid4, editable=False)),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                (
                    "time",
                    models.FloatField(
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="time",
                    ),
                ),
                (
                    "status",
                    models.CharField(
                        choices=[("failed", "Failed"), ("suspended", "Suspended")],
                        default="failed",
                        max_length=10,
                        verbose_name="status",
                    ),
                ),
                (
                    "last_seen_working",
                    models.FloatField(
                        blank=True,
                        help_text="For a failure found at an inspection; 0 at the first one.",
                        null=True,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="last seen working",
                    ),
                ),
                (
                    "count",
                    models.PositiveIntegerField(
                        default=1,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(2000000000),
                        ],
                        verbose_name="count",
                    ),
                ),
                (
                    "stress",
                    models.FloatField(
                        blank=True,
                        help_text="Leave it empty in a stepped test.",
                        null=True,
                        verbose_name="stress",
                    ),
                ),
                (
                    "project",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="projects.project",
                        verbose_name="project",
                    ),
                ),
                (
                    "test",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="lifedata.acceleratedtest",
                        verbose_name="accelerated test",
                    ),
                ),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField()),
                ("history_change_reason", models.CharField(max_length=100, null=True)),
                (
                    "history_type",
                    models.CharField(
                        choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1
                    ),
                ),
                (
                    "history_user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "verbose_name": "historical accelerated test record",
                "verbose_name_plural": "historical accelerated test records",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalStressStep",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                (
                    "change_set",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="projects.changeset",
                    ),
                ),
                ("uid", models.UUIDField(default=uuid.uuid4, editable=False)),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                (
                    "start",
                    models.FloatField(
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="from time",
                    ),
                ),
                ("stress", models.FloatField(verbose_name="stress")),
                (
                    "project",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="projects.project",
                        verbose_name="project",
                    ),
                ),
                (
                    "test",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="lifedata.acceleratedtest",
                        verbose_name="accelerated test",
                    ),
                ),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField()),
                ("history_change_reason", models.CharField(max_length=100, null=True)),
                (
                    "history_type",
                    models.CharField(
                        choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1
                    ),
                ),
                (
                    "history_user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "verbose_name": "historical stress step",
                "verbose_name_plural": "historical stress steps",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalAdoption",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                (
                    "change_set",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="projects.changeset",
                    ),
                ),
                ("uid", models.UUIDField(default=uuid.uuid4, editable=False)),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                (
                    "part",
                    models.CharField(
                        choices=[
                            ("law", "Failure model"),
                            ("repair_time", "Repair time"),
                            ("mode_rate", "Failure rate of the mode"),
                            ("branch", "Event-tree branch"),
                        ],
                        max_length=20,
                        verbose_name="supplies",
                    ),
                ),
                ("follows", models.BooleanField(default=True, verbose_name="follows the data")),
                ("figures", models.JSONField(blank=True, default=dict, verbose_name="figures")),
                ("note", models.TextField(blank=True, verbose_name="how they were got")),
                (
                    "project",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="projects.project",
                        verbose_name="project",
                    ),
                ),
                (
                    "data_set",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="lifedata.lifedataset",
                        verbose_name="life data set",
                    ),
                ),
                (
                    "accelerated_test",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="lifedata.acceleratedtest",
                        verbose_name="accelerated test",
                    ),
                ),
                (
                    "study",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="lifedata.inspectionstudy",
                        verbose_name="inspection study",
                    ),
                ),
                (
                    "failure_model",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="projects.failuremodel",
                        verbose_name="failure model",
                    ),
                ),
                (
                    "failure_mode",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="fmea.failuremode",
                        verbose_name="failure mode",
                    ),
                ),
                (
                    "functional_event",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="trees.functionalevent",
                        verbose_name="functional event",
                    ),
                ),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField()),
                ("history_change_reason", models.CharField(max_length=100, null=True)),
                (
                    "history_type",
                    models.CharField(
                        choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1
                    ),
                ),
                (
                    "history_user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "verbose_name": "historical adopted fit",
                "verbose_name_plural": "historical adopted fits",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalReliabilityTest",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                (
                    "change_set",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="projects.changeset",
                    ),
                ),
                ("uid", models.UUIDField(default=uuid.uuid4, editable=False)),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                ("name", models.CharField(max_length=200, verbose_name="name")),
                ("source", models.TextField(blank=True, verbose_name="source of the data")),
                (
                    "confidence",
                    models.FloatField(
                        default=0.9,
                        validators=[
                            django.core.validators.MinValueValidator(0.5),
                            django.core.validators.MaxValueValidator(0.9999),
                        ],
                        verbose_name="confidence",
                    ),
                ),
                (
                    "factor",
                    models.FloatField(
                        default=1.0,
                        help_text="It multiplies the temperature factor, if any.",
                        validators=[riskreg.reliability.lifedata.models.base.above_zero],
                        verbose_name="acceleration factor",
                    ),
                ),
                (
                    "activation_energy",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[riskreg.reliability.lifedata.models.base.above_zero],
                        verbose_name="activation energy, eV",
                    ),
                ),
                (
                    "use_temperature",
                    models.FloatField(blank=True, null=True, verbose_name="temperature in use, °C"),
                ),
                (
                    "test_temperature",
                    models.FloatField(
                        blank=True, null=True, verbose_name="temperature on test, °C"
                    ),
                ),
                (
                    "units",
                    models.PositiveIntegerField(
                        validators=[django.core.validators.MinValueValidator(1)],
                        verbose_name="units on test",
                    ),
                ),
                (
                    "failure_times",
                    riskreg.reliability.lifedata.models.base.NumbersField(
                        blank=True,
                        default=list,
                        help_text="With semicolons between; may be none.",
                        verbose_name="failure times, h",
                    ),
                ),
                (
                    "duration",
                    models.FloatField(
                        blank=True,
                        help_text="Leave it empty if the test stopped at its last failure.",
                        null=True,
                        validators=[riskreg.reliability.lifedata.models.base.above_zero],
                        verbose_name="stopped at, h",
                    ),
                ),
                (
                    "replaced",
                    models.BooleanField(default=False, verbose_name="failed units were replaced"),
                ),
                (
                    "project",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="projects.project",
                        verbose_name="project",
                    ),
                ),
                (
                    "component",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="projects.component",
                        verbose_name="component",
                    ),
                ),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField()),
                ("history_change_reason", models.CharField(max_length=100, null=True)),
                (
                    "history_type",
                    models.CharField(
                        choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1
                    ),
                ),
                (
                    "history_user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "verbose_name": "historical reliability test",
                "verbose_name_plural": "historical reliability tests",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalCompliancePlan",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                (
                    "change_set",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="projects.changeset",
                    ),
                ),
                ("uid", models.UUIDField(default=uuid.uuid4, editable=False)),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                ("name", models.CharField(max_length=200, verbose_name="name")),
                ("source", models.TextField(blank=True, verbose_name="source of the data")),
                (
                    "confidence",
                    models.FloatField(
                        default=0.9,
                        validators=[
                            django.core.validators.MinValueValidator(0.5),
                            django.core.validators.MaxValueValidator(0.9999),
                        ],
                        verbose_name="confidence",
                    ),
                ),
                (
                    "factor",
                    models.FloatField(
                        default=1.0,
                        help_text="It multiplies the temperature factor, if any.",
                        validators=[riskreg.reliability.lifedata.models.base.above_zero],
                        verbose_name="acceleration factor",
                    ),
                ),
                (
                    "activation_energy",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[riskreg.reliability.lifedata.models.base.above_zero],
                        verbose_name="activation energy, eV",
                    ),
                ),
                (
                    "use_temperature",
                    models.FloatField(blank=True, null=True, verbose_name="temperature in use, °C"),
                ),
                (
                    "test_temperature",
                    models.FloatField(
                        blank=True, null=True, verbose_name="temperature on test, °C"
                    ),
                ),
                (
                    "mtbf",
                    models.FloatField(
                        validators=[riskreg.reliability.lifedata.models.base.above_zero],
                        verbose_name="MTBF to show, h",
                    ),
                ),
                (
                    "failures",
                    models.PositiveIntegerField(default=0, verbose_name="failures allowed"),
                ),
                (
                    "units",
                    models.PositiveIntegerField(
                        blank=True,
                        help_text="Give this or the duration.",
                        null=True,
                        verbose_name="units available",
                    ),
                ),
                (
                    "duration",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[riskreg.reliability.lifedata.models.base.above_zero],
                        verbose_name="duration available, h",
                    ),
                ),
                (
                    "design_mtbf",
                    models.FloatField(
                        blank=True,
                        help_text="Gives the chance of passing.",
                        null=True,
                        validators=[riskreg.reliability.lifedata.models.base.above_zero],
                        verbose_name="design MTBF, h",
                    ),
                ),
                (
                    "project",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="projects.project",
                        verbose_name="project",
                    ),
                ),
                (
                    "component",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="projects.component",
                        verbose_name="component",
                    ),
                ),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField()),
                ("history_change_reason", models.CharField(max_length=100, null=True)),
                (
                    "history_type",
                    models.CharField(
                        choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1
                    ),
                ),
                (
                    "history_user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "verbose_name": "historical compliance plan",
                "verbose_name_plural": "historical compliance plans",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalSequentialPlan",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                (
                    "change_set",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="projects.changeset",
                    ),
                ),
                ("uid", models.UUIDField(default=uuid.uuid4, editable=False)),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                ("name", models.CharField(max_length=200, verbose_name="name")),
                ("source", models.TextField(blank=True, verbose_name="source of the data")),
                (
                    "good_mtbf",
                    models.FloatField(
                        validators=[riskreg.reliability.lifedata.models.base.above_zero],
                        verbose_name="MTBF to accept, h",
                    ),
                ),
                (
                    "poor_mtbf",
                    models.FloatField(
                        validators=[riskreg.reliability.lifedata.models.base.above_zero],
                        verbose_name="MTBF to reject, h",
                    ),
                ),
                (
                    "producer_risk",
                    models.FloatField(
                        default=0.1,
                        validators=[riskreg.reliability.lifedata.models.base.above_zero],
                        verbose_name="producer's risk α",
                    ),
                ),
                (
                    "consumer_risk",
                    models.FloatField(
                        default=0.1,
                        validators=[riskreg.reliability.lifedata.models.base.above_zero],
                        verbose_name="consumer's risk β",
                    ),
                ),
                (
                    "failure_times",
                    riskreg.reliability.lifedata.models.base.NumbersField(
                        blank=True,
                        default=list,
                        help_text="Summed over all units; semicolons between.",
                        verbose_name="total running time at each failure, h",
                    ),
                ),
                (
                    "elapsed",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="total running time so far, h",
                    ),
                ),
                (
                    "project",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="projects.project",
                        verbose_name="project",
                    ),
                ),
                (
                    "component",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="projects.component",
                        verbose_name="component",
                    ),
                ),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField()),
                ("history_change_reason", models.CharField(max_length=100, null=True)),
                (
                    "history_type",
                    models.CharField(
                        choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1
                    ),
                ),
                (
                    "history_user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "verbose_name": "historical sequential test",
                "verbose_name_plural": "historical sequential tests",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
    ]
